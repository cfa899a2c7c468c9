/** Keeps results up to a total weight, and then starts afresh. */
export class BoundedCache<Value> {
  private readonly entries = new Map<string, Value>();
  private weight = 0;

  constructor(private readonly mostWeight: number) {}

  get(key: string, weight: number, make: () => Value): Value {
    let value = this.entries.get(key);
    if (value === undefined) {
      if ((this.weight += weight) > this.mostWeight) {
        this.entries.clear();
        this.weight = weight;
      }
      this.entries.set(key, (value = make()));
    }
    return value;
  }
}
