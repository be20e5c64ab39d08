/** The build imports a grammar as its text. */
declare module "*.ohm" {
  const text: string;
  export default text;
}
