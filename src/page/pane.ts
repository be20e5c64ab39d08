const PREVIEW_BYTES = 50_000;

/** Where the query, or the proof, is typed, pasted or dropped. */
export class Pane {
  private readonly text: HTMLTextAreaElement;
  private readonly label: HTMLElement;
  /** A file is checked as the bytes that it holds, and the text area only shows its start. */
  private chosen?: File;

  constructor(
    readonly element: HTMLElement,
    private readonly changed: () => void,
  ) {
    this.text = element.querySelector("textarea")!;
    this.label = element.querySelector(".file")!;
    const picker = element.querySelector("input")!;
    this.text.addEventListener("input", changed);
    picker.addEventListener("change", () => {
      if (picker.files?.[0]) void this.choose(picker.files[0]);
      picker.value = "";
    });
    element.querySelector(".choose")!.addEventListener("click", () => picker.click());
    element.querySelector(".clear")!.addEventListener("click", () => this.write(""));
  }

  get file(): File {
    return this.chosen ?? new File([this.text.value], this.element.id);
  }

  write(text: string): void {
    this.chosen = undefined;
    this.text.value = text;
    this.text.readOnly = false;
    this.label.textContent = "";
    this.changed();
  }

  async choose(file: File): Promise<void> {
    this.write("");
    this.chosen = file;
    this.text.readOnly = true;
    this.label.textContent = `${file.name}, ${file.size.toLocaleString("en")} bytes`;
    const start = await file
      .slice(0, PREVIEW_BYTES)
      .text()
      .catch(() => "\0");
    if (this.chosen !== file) return;
    const more = file.size > PREVIEW_BYTES ? "\n... (only the start is shown; all is checked)" : "";
    this.text.value = start.includes("\0") ? "(no preview of this file)" : start + more;
  }

  /** Selects a line, counted from 1, and scrolls to it. */
  reveal(line: number): void {
    const { text } = this;
    const lines = text.value.split("\n", line);
    if (lines.length < line || (this.chosen && this.chosen.size > PREVIEW_BYTES)) return;
    const end = lines.join("\n").length;
    text.focus({ preventScroll: true });
    text.setSelectionRange(end - lines[line - 1].length, end);
    text.scrollTop = (line - 4) * parseFloat(getComputedStyle(text).lineHeight);
  }
}
