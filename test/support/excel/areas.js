// An area is { top, left, bottom, right }, counted from 0 with both ends included.
const { check } = require("./errors");

const WHOLE_SHEET = { top: 0, left: 0, bottom: 1_048_575, right: 16_383 };

const heightOf = ({ top, bottom }) => bottom - top + 1;
const widthOf = ({ left, right }) => right - left + 1;
const cellAt = (row, column) => ({ top: row, left: column, bottom: row, right: column });
const contains = (a, b) => a.top <= b.top && a.left <= b.left && a.bottom >= b.bottom && a.right >= b.right;

function checked(area) {
  const isValid = Object.values(area).every(Number.isInteger) && heightOf(area) > 0 && widthOf(area) > 0;
  check(isValid && contains(WHOLE_SHEET, area), `${JSON.stringify(area)} is not a range.`);
  return area;
}

function combine(a, b, start, end) {
  return {
    top: start(a.top, b.top),
    left: start(a.left, b.left),
    bottom: end(a.bottom, b.bottom),
    right: end(a.right, b.right),
  };
}

/** The smallest area around both. The first may be null. */
const around = (a, b) => (a ? combine(a, b, Math.min, Math.max) : b);

/** What two areas share, or null. */
function overlap(a, b) {
  const shared = combine(a, b, Math.max, Math.min);
  return heightOf(shared) > 0 && widthOf(shared) > 0 ? shared : null;
}

/** What is left of an area around a hole, in up to four pieces. */
function without(area, hole) {
  const cut = overlap(area, hole);
  if (!cut) return [area];
  return [
    { ...area, bottom: cut.top - 1 },
    { ...area, top: cut.bottom + 1 },
    { ...cut, left: area.left, right: cut.left - 1 },
    { ...cut, left: cut.right + 1, right: area.right },
  ].filter((piece) => heightOf(piece) > 0 && widthOf(piece) > 0);
}

function mapCells(area, read) {
  return Array.from({ length: heightOf(area) }, (_, down) =>
    Array.from({ length: widthOf(area) }, (_, across) => read(area.top + down, area.left + across)),
  );
}

function parse(address) {
  const corners = address.split(":").map((corner) => {
    const [, letters, digits] = /^\$?([A-Z]+)\$?(\d+)$/.exec(corner) ?? [];
    check(letters, `${address} is not an address.`);
    return cellAt(digits - 1, [...letters].reduce((total, letter) => 26 * total + parseInt(letter, 36) - 9, 0) - 1);
  });
  return checked(corners.reduce(around));
}

function lettersOf(column) {
  let letters = "";
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = ((rest % 26) + 10).toString(36) + letters;
  return letters.toUpperCase();
}

function addressOf({ top, left, bottom, right }) {
  return [...new Set([`${lettersOf(left)}${top + 1}`, `${lettersOf(right)}${bottom + 1}`])].join(":");
}

function fullAddress(sheetName, area) {
  const sheet = /^[\p{L}\d]+$/u.test(sheetName) ? sheetName : `'${sheetName.replaceAll("'", "''")}'`;
  return `${sheet}!${addressOf(area)}`;
}

/** Splits 'Bob''s list'!A1:B2 into the sheet's name, if there is one, and the area. */
function parseFull(address) {
  const [, quoted, plain, cells] = /^(?:'(.+)'!|([^' ]+)!)?(.*)$/.exec(address);
  return { sheetName: quoted?.replaceAll("''", "'") ?? plain, area: parse(cells) };
}

module.exports = {
  around,
  cellAt,
  checked,
  contains,
  fullAddress,
  heightOf,
  mapCells,
  overlap,
  parse,
  parseFull,
  WHOLE_SHEET,
  widthOf,
  without,
};
