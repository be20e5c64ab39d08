export const stringLiteral = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** What a string or a quoted symbol holds. Any other token stays as it is. */
export function unquoted(token: string): string {
  if (token.startsWith('"')) return token.slice(1, -1).replaceAll('""', '"');
  return token.startsWith("|") ? token.slice(1, -1) : token;
}
