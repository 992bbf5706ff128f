/** dayjs is published minified, so its class has a name such as M, and is known only by its members. */
export function isDayjs(value: object): boolean {
  return '$utils' in value && 'isSame' in value;
}
