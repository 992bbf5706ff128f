/** Why a cell has no value. It is returned, not thrown, since trying a cell in two ways is routine. */
export class BadCell {
  /** `reason` follows the cell in a sentence. An ambiguous cell is not wrong: it needs an option. */
  constructor(
    readonly reason: string,
    readonly isAmbiguous = false,
  ) {}
}
