/** An error that Excel itself would report, with its code from Excel.ErrorCodes. */
class ExcelError extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** Refuses an argument that Excel would refuse. */
function check(isValid, message) {
  if (!isValid) throw new ExcelError("InvalidArgument", message);
}

function found(item, what) {
  if (item === undefined) throw new ExcelError("ItemNotFound", `There is no ${what}.`);
  return item;
}

/** Tests for the values of properties. */
const is = {
  boolean: (value) => typeof value === "boolean",
  colour: (value) => /^#[0-9a-f]{6}$/i.test(value),
  text: (longest) => (value) => typeof value === "string" && value.length <= longest,
  between: (low, high) => (value) => typeof value === "number" && low <= value && value <= high,
  oneOf:
    (...choices) =>
    (value) =>
      choices.includes(value),
};

/** Setters that each test their value, and then hand it to `keep` under the property's name in camel case. */
function setters(tests, keep) {
  const setter = (name, test) => (value) => {
    check(test(value), `${name} cannot be ${JSON.stringify(value)}.`);
    keep(name[0].toLowerCase() + name.slice(1), value);
  };
  return Object.fromEntries(Object.entries(tests).map(([name, test]) => [name, setter(name, test)]));
}

module.exports = { check, ExcelError, found, is, setters };
