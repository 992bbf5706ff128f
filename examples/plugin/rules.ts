// An application's own rules. Nothing here knows of Quern.

export enum Damage {
  None = 'None',
  Minor = 'Minor',
}

export interface Strike {
  'Wildlife Species': string;
  'Effect Amount of damage': string;
  'Flight Date': Date;
  'Cost Total $': number;
}

const THOUSAND = 1000;

export const isIdentified = (strike: Strike): boolean => !strike['Wildlife Species'].startsWith('Unknown');

export function isSerious(strike: Strike): boolean {
  const damage = strike['Effect Amount of damage'];
  return damage !== Damage.None && damage !== Damage.Minor;
}

export const inThousands = (dollars: number): number => Math.round(dollars / THOUSAND);
