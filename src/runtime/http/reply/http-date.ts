const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
const USUAL =
  /^[A-Z][a-z]+, (?<day>\d\d?)[ -](?<month>\w{3})[ -](?<year>\d\d|\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/;
const ASCTIME = /^[A-Z][a-z]{2} (?<month>\w{3}) +(?<day>\d\d?) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/;

/** Two digits stand for the latest such year that is at most 50 years ahead. */
const fullYear = (digits: string): number => {
  const latest = new Date().getUTCFullYear() + 50;
  return digits.length === 2 ? latest - ((latest - Number(digits)) % 100) : Number(digits);
};

/** The time of a date in any of the three forms of RFC 9110, 5.6.7, or `NaN`. `Date.parse` takes almost anything. */
export const timeOf = (date = ""): number => {
  const { day = "", month = "?", year = "", time } = (USUAL.exec(date) ?? ASCTIME.exec(date))?.groups ?? {};
  const index = MONTHS.indexOf(month) / 3;
  if (!Number.isInteger(index)) return Number.NaN;
  const midnight = new Date(Date.UTC(fullYear(year), index, Number(day)));
  if (midnight.getUTCDate() !== Number(day)) return Number.NaN;
  return midnight.getTime() + Date.parse(`1970-01-01T${time}Z`);
};
