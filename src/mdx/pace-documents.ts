/** On a site of this size, a lower limit made builds slower and saved no memory. */
export const MOST_AT_ONCE = 500;

/** How long no document may come out before we take one to have failed. */
export const PATIENCE_MS = 3000;

/**
 * The bundler hands over all documents together. As our plugin is asynchronous, all their trees would be in memory
 * at once. So they wait for the first, which loads MDX's highlighter, and from then on for a free place.
 */
export class Pace {
  readonly #waiting: (() => void)[] = [];
  #places = 1;
  #running = 0;
  #timer: NodeJS.Timeout | undefined;

  async enter(): Promise<void> {
    if (this.#running < this.#places) {
      this.#running++;
      return;
    }
    this.#timer ??= this.#watch();
    await new Promise<void>((admit) => this.#waiting.push(admit));
  }

  leave(): void {
    this.#running--;
    this.#admit();
  }

  #admit(): void {
    this.#places = MOST_AT_ONCE;
    for (const admit of this.#waiting.splice(0, Math.max(0, this.#places - this.#running))) {
      this.#running++;
      admit();
    }
    clearTimeout(this.#timer);
    this.#timer = this.#waiting.length > 0 ? this.#watch() : undefined;
  }

  /** No plugin is told of a document that fails inside MDX, and the bundler waits for the others before it says so. */
  #watch(): NodeJS.Timeout {
    return setTimeout(() => {
      this.#running = 0;
      this.#admit();
    }, PATIENCE_MS);
  }
}
