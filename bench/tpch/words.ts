// The values that the text columns take. The questions ask for some of them by name.

const list = (text: string): string[] => text.trim().split(/,\s+/);
const combinations = (firsts: string[], seconds: string[]): string[] =>
  firsts.flatMap((first) => seconds.map((second) => `${first} ${second}`));

export const NATIONS_BY_REGION = {
  AFRICA: list('ALGERIA, ETHIOPIA, KENYA, MOROCCO, MOZAMBIQUE'),
  AMERICA: list('ARGENTINA, BRAZIL, CANADA, PERU, UNITED STATES'),
  ASIA: list('CHINA, INDIA, INDONESIA, JAPAN, VIETNAM'),
  EUROPE: list('FRANCE, GERMANY, ROMANIA, RUSSIA, UNITED KINGDOM'),
  'MIDDLE EAST': list('EGYPT, IRAN, IRAQ, JORDAN, SAUDI ARABIA'),
};

export const SEGMENTS = list('AUTOMOBILE, BUILDING, FURNITURE, HOUSEHOLD, MACHINERY');
export const PRIORITIES = list('1-URGENT, 2-HIGH, 3-MEDIUM, 4-NOT SPECIFIED, 5-LOW');
export const INSTRUCTIONS = list('COLLECT COD, DELIVER IN PERSON, NONE, TAKE BACK RETURN');
export const SHIP_MODES = list('AIR, FOB, MAIL, RAIL, REG AIR, SHIP, TRUCK');

export const CONTAINERS = combinations(
  list('JUMBO, LG, MED, SM, WRAP'),
  list('BAG, BOX, CAN, CASE, DRUM, JAR, PACK, PKG'),
);

export const PART_TYPES = combinations(
  combinations(
    list('ECONOMY, LARGE, MEDIUM, PROMO, SMALL, STANDARD'),
    list('ANODIZED, BRUSHED, BURNISHED, PLATED, POLISHED'),
  ),
  list('BRASS, COPPER, NICKEL, STEEL, TIN'),
);

/** A part's name is five of these 90. */
export const COLOURS = list(`
  amber, apricot, ash, auburn, basalt, berry, birch, black, blue, bone, brick, bronze, brown, butter, camel, canary,
  caramel, cedar, chalk, charcoal, cherry, cinnamon, clay, cobalt, cocoa, crimson, denim, dune, dusk, ebony, emerald,
  fawn, fern, flame, flax, fog, forest, garnet, ginger, gold, granite, grape, green, hazel, heather, honey, indigo, ink,
  iris, jade, jet, lagoon, lilac, mango, maple, mauve, melon, moss, mustard, oat, ochre, onyx, opal, pearl, pebble,
  pewter, pine, poppy, quartz, red, ruby, rust, saffron, sage, sand, scarlet, sepia, silver, straw, teal, topaz, tulip,
  umber, vanilla, walnut, white, willow, wine, yellow, zinc`);

/** Comments are runs of these. About one order in a hundred so gets "special" and then "requests". */
export const COMMENT_WORDS = list(`
  after, again, agreed, arrive, before, boxes, call, carrier, check, crates, damaged, dock, driver, early, friday, gate,
  handle, hold, invoice, label, late, leave, monday, morning, night, paid, pallets, please, quote, refund, repeat,
  requests, rush, sealed, signed, special, stack, weigh, with, yard`);
