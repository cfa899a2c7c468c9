const { check } = require("./errors");

const ERRORS = ["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"];
const NUMBER = /^([+-]?)(\$?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+)(%?)$/i;
/** The year that a date typed without one falls in. */
const YEAR = 2025;

const serialOf = (year, month, day) => (Date.UTC(year, month - 1, day) - Date.UTC(1899, 11, 30)) / 86_400_000;

/**
 * What a cell holds once a value is entered in it, under US settings: `{ value, formula, isError, format }`, each if any.
 * Nothing is calculated, so a formula's value is #NAME?.
 */
function entered(input, format) {
  if (typeof input !== "string") {
    check(typeof input === "number" || typeof input === "boolean", `A cell cannot hold ${JSON.stringify(input)}.`);
    return { value: input };
  }
  check(input.length <= 32_767, "A cell holds at most 32,767 characters.");
  if (input === "") return {};
  // The docs do not say whether a Text cell drops a leading apostrophe. Keeping it is the harsher reading.
  if (format === "@") return { value: input };
  if (input.startsWith("'")) return { value: input.slice(1) };
  const text = input.trim();
  const [, sign, dollar, digits, percent] = NUMBER.exec(text) ?? [];
  if (digits) {
    const value = Number(sign + digits.replaceAll(",", "")) / (percent ? 100 : 1);
    return { value, format: percent ? "0%" : dollar ? "$#,##0" : undefined };
  }
  if (/^[=+-]./.test(input)) {
    check(input.length <= 8192, "A formula has at most 8,192 characters.");
    return { formula: input.replace(/^=?/, "="), value: "#NAME?", isError: true };
  }
  if (/^(true|false)$/i.test(text)) return { value: text.toLowerCase() === "true" };
  if (ERRORS.includes(text)) return { value: text, isError: true };
  const [, year, month, day] = /^(?:(\d{4})-)?(1[0-2]|0?[1-9])[-/](3[01]|[12]\d|0?[1-9])$/.exec(text) ?? [];
  if (month) return { value: serialOf(year ?? YEAR, month, day), format: year ? "m/d/yyyy" : "d-mmm" };
  return { value: input };
}

module.exports = { entered };
