const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const vm = require("node:vm");

const dist = (name) => readFileSync(join(__dirname, "../../dist", name), "utf8");

class CellError {
  constructor(code, message) {
    Object.assign(this, { code, message });
  }
}

/** Loads the built script alone. `call` passes arguments in the shapes that functions.json declares, as Excel does. */
function loadFunctions() {
  const associated = {};
  const ErrorCode = { invalidValue: "#VALUE!", notAvailable: "#N/A" };
  const CustomFunctions = {
    associate: (id, implementation) => (associated[id] = implementation),
    Error: CellError,
    ErrorCode,
  };
  // In this realm, so that it runs at the speed that it would in a page.
  vm.compileFunction(dist("functions.js"), ["CustomFunctions"])(CustomFunctions);
  const metadata = JSON.parse(dist("functions.json"));
  const declared = new Map(metadata.functions.map((entry) => [entry.name, entry]));
  function call(name, ...given) {
    const { id, parameters } = declared.get(name);
    const shape = ({ dimensionality }, i) =>
      given[i] === undefined ? null : dimensionality === "matrix" && !Array.isArray(given[i]) ? [[given[i]]] : given[i];
    try {
      const result = associated[id](...parameters.map(shape));
      return result.length === 1 && result[0].length === 1 ? result[0][0] : result;
    } catch (error) {
      if (error instanceof CellError) return error;
      throw error;
    }
  }
  return { call, metadata, ids: Object.keys(associated) };
}

module.exports = { CellError, dist, loadFunctions };
