/** Gathers output in memory. */
export class MemorySink {
  #chunks = [];

  get bytes() {
    return Buffer.concat(this.#chunks);
  }

  write(bytes) {
    this.#chunks.push(Buffer.from(bytes));
  }

  end() {}
}
