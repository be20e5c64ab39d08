import { Conversation } from "./conversation/conversation.js";
import { standardDialect } from "./conversation/dialect.js";
import { repliesToFile } from "./conversation/file.js";
import type { Reply } from "./conversation/replies.js";
import type { Route } from "./route/route.js";

/** Answers a query's only check-sat, or the one that the ledger has chosen. Throws the checker's `Refusal` if the query is ill-formed. */
export async function answerOne(route: Route, timeout?: number): Promise<Reply> {
  const conversation = new Conversation(route, standardDialect(""), { timeout });
  return (await repliesToFile(conversation, { isSingle: true }).next()).value;
}
