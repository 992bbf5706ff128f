/** A value, or a type, that the other side cannot hold exactly. Whoever knows its column words the error. */
export class Inexact extends Error {
  /** @param what As the object of "has": "an invalid date". */
  constructor(
    readonly what: string,
    readonly fix: string,
  ) {
    super(what);
  }
}
