// What engineers and other programs call things that Ritz has under another name.

/** The words, in lower case; the valid name that does their job; and how, if it is no plain renaming. */
type Entry = readonly [words: string, own: string, advice?: string];

const ENTRIES: Readonly<Record<string, readonly Entry[]>> = {
  key: [
    ['constants variables', 'define'],
    ['k thermalconductivity', 'conductivity'],
    [
      'density rho specificheat heatcapacity cp',
      'capacity',
      'give "capacity", which is the density times the specific heat',
    ],
    ['heatsource heatgeneration', 'source'],
    ['h htc film convection', 'transfer', 'write {transfer: COEFFICIENT, ambient: TEMPERATURE}'],
    ['temperature', 'ambient', 'to hold a temperature, write {value: TEMPERATURE}'],
    ['heatflux', 'flux'],
    [
      'emissivity radiation',
      'transfer',
      'write radiation as {flux: EMISSIVITY * 5.67e-8 * (AMBIENT^4 - u^4)} in kelvins; in °C, add 273.15 to both temperatures',
    ],
    ['e young youngsmodulus elasticmodulus', 'modulus'],
    ['nu', 'poisson'],
    ['alpha cte thermalexpansion', 'expansion'],
    ['referencetemperature tref', 'stressFree'],
    ['material materials', 'regions', 'give each material\'s keys here, or under "regions"'],
    ['bc bcs boundaryconditions loads supports', 'boundaries'],
    ['end duration stop', 'initial', 'each run has its own length, so the document gives none'],
  ],
  name: [['t temp temperature', 'u_x', 'the solution, such as a temperature, is "u"']],
};

/** What to write in place of `name`, if it is another word for something among `valid`. */
export function adviceFor(
  kind: string,
  name: string,
  valid: readonly string[],
): string | undefined {
  const word = name.toLowerCase().replace(/[-_' ]/g, '');
  const [, own, advice] =
    ENTRIES[kind]?.find(([words, own]) => words.split(' ').includes(word) && valid.includes(own)) ??
    [];
  return advice ?? (own && `Ritz calls it "${own}"`);
}
