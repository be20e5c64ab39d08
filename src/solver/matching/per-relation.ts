import type { Relation } from "./relation.js";

/** What an algorithm keeps for each relation, made on first use. */
export class PerRelation<T> {
  private readonly values: (T | undefined)[] = [];

  constructor(private readonly create: (relation: Relation) => T) {}

  peek({ id }: Relation): T | undefined {
    return id < this.values.length ? this.values[id] : undefined;
  }

  get(relation: Relation): T {
    while (this.values.length <= relation.id) this.values.push(undefined);
    return (this.values[relation.id] ??= this.create(relation));
  }
}
