// @ts-check

/** Counts names. It is quick for the long runs of one name that a large job has. */
export class Counter {
  /** @param {Iterable<string>} [names] Are listed even if they never come. */
  constructor(names = []) {
    this.counts = new Map(Array.from(names, (name) => [name, { name, n: 0 }]));
    this.last = { name: "", n: 0 };
  }

  /** @param {string} name */
  add(name) {
    if (name !== this.last.name) this.counts.set(name, this.last = this.counts.get(name) ?? { name, n: 0 });
    this.last.n++;
  }

  totals() { return new Map(Array.from(this.counts.values(), ({ name, n }) => [name, n])); }
}
