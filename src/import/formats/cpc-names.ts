import { type Expression, headOf, isList, itemsOf, type List, variablesOf } from "./expression.js";

/**
 * The sorts and symbols of the query that a CPC proof declares. CPC writes an indexed operator such as `repeat` as a plain
 * name, which the query may have used too. The number of arguments then tells which is meant.
 */
export class CpcNames {
  private readonly arities = new Map<Expression, Set<number>>();

  /** Takes a declaration or a definition. */
  read({ items: [keyword, name, parameters, body] }: List): void {
    if (keyword === "declare-datatypes" || keyword === "declare-codatatypes") {
      for (const [sort, arity] of itemsOf(name).map(itemsOf)) this.add(sort, Number(arity));
      for (const datatype of itemsOf(parameters)) this.addConstructors(datatype);
    } else if (keyword === "declare-datatype") {
      this.add(name, headOf(parameters) === "par" ? itemsOf(itemsOf(parameters)[1]).length : 0);
      this.addConstructors(parameters);
    } else if (keyword === "declare-sort") this.add(name, Number(parameters));
    else if (keyword === "declare-const")
      this.add(name, headOf(parameters) === "->" ? itemsOf(parameters).length - 2 : 0);
    else this.add(name, itemsOf(parameters).length || variablesOf(body).length);
  }

  takes(name: string, count: number): boolean {
    return this.arities.get(name)?.has(count) ?? false;
  }

  isFunction(name: string): boolean {
    return [...(this.arities.get(name) ?? [])].some((arity) => arity > 0);
  }

  private addConstructors(datatype: Expression): void {
    for (const constructor of itemsOf(headOf(datatype) === "par" ? itemsOf(datatype)[2] : datatype)) {
      const [name, ...fields] = isList(constructor) ? constructor.items : [constructor];
      this.add(name, fields.length);
      for (const field of fields) this.add(itemsOf(field)[0], 1);
    }
  }

  private add(name: Expression, arity: number): void {
    if (!this.arities.get(name)?.add(arity)) this.arities.set(name, new Set([arity]));
  }
}
