import { argumentsOf, type Command, isCheck } from "../commands.js";

/** So many bytes of spent commands may always stay in the checker. */
const SPARE_BYTES = 1 << 18;
const LASTING_OPTION = /global-decl|numeral-as-real/;
const MAP_SORT = /[\s(|]->[\s(|;]/;

/**
 * The commands of a conversation that still bear on its next check. It takes nothing from the solver's side, so that
 * no one mistake can mislead both. It follows only plain scopes, and at anything else it gives up for good.
 */
export class Remainder {
  private commands: string[] = [];
  private bytes = 0;
  private spentBytes = 0;
  /** For each open `push`: how many commands came before it. */
  private readonly scopes: number[] = [];
  private hasGivenUp = false;

  note(command: Command): void {
    if (this.hasGivenUp) return;
    const { name } = command;
    const text = command.before + command.text;
    if (this.isUnusual(command)) {
      this.hasGivenUp = true;
      this.commands = [];
    } else if (name === "pop") this.cutTo(this.scopes.pop()!);
    else if (name === "reset") this.cutTo((this.scopes.length = 0));
    else if (name === "set-option" || isCheck(command)) this.spentBytes += text.length;
    else {
      if (name === "push") this.scopes.push(this.commands.length);
      this.commands.push(text);
      this.bytes += text.length;
    }
  }

  /** The commands, if reading them anew would cost less than reading those that have gone since the last time. */
  take(): readonly string[] | undefined {
    if (this.hasGivenUp || this.spentBytes < SPARE_BYTES + 2 * this.bytes) return undefined;
    this.spentBytes = 0;
    return this.commands;
  }

  private isUnusual(command: Command): boolean {
    const { name, text } = command;
    if (name === "push" || name === "pop") return (argumentsOf(command)[0] ?? "1") !== "1";
    if (name === "set-option") return LASTING_OPTION.test(text);
    // Naming the sort of maps changes what every later `lambda` means.
    if (MAP_SORT.test(text)) return true;
    if (name === "set-logic") return this.scopes.length > 0;
    // An assumption can define a name.
    return name === "reset-assertions" || (isCheck(command) && text.includes(":named"));
  }

  private cutTo(count: number): void {
    for (const text of this.commands.splice(count)) {
      this.bytes -= text.length;
      this.spentBytes += text.length;
    }
  }
}
