/** A value that a Parquet column cannot hold exactly. Whoever knows its row and column words the error. */
export class Unfit extends Error {
  /** @param what As the object of "has": "an invalid date". */
  constructor(
    readonly what: string,
    readonly fix: string,
  ) {
    super(what);
  }
}
