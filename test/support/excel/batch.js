// Carries out the batches that office.js sends. An object of the API is
//   { type, id, get, set, call, change, item, items, sheet, isTracked }
// where `get`, `set`, `call` (methods that only look) and `change` (methods that alter) are tables of functions.
// Setting or changing is refused while `sheet` is protected. Whatever is in no table is a fault.
const assert = require("node:assert/strict");
const { ExcelError } = require("./errors");

const ACTION = { instantiate: 1, load: 2, method: 3, set: 4, trace: 5 };
const PATH = { root: 1, new: 2, method: 3, property: 4, indexer: 5, reference: 6 };

function member(object, table, name) {
  const key = Object.keys(object[table] ?? {}).find((known) => known.toLowerCase() === name.toLowerCase());
  assert.ok(key, `${object.type}.${name} (${table}) is unknown`);
  return object[table][key];
}

function identityOf(object) {
  return {
    ...(object.id !== undefined && { Id: object.id }),
    ...(object.reference && { _ReferenceId: object.reference }),
  };
}

function loaded(object, names) {
  assert.ok(names?.length > 0, `loading all of ${object.type} is unknown`);
  if (object.items) return { _Items: object.items().map((item) => loaded(item, names)) };
  const values = names.map((path) => {
    const name = path.replace(/^items\//i, "");
    return [name[0].toUpperCase() + name.slice(1), member(object, "get", name)()];
  });
  return { ...identityOf(object), ...Object.fromEntries(values) };
}

/** One add-in's connection to the workbook. It holds the objects that office.js tracks between batches. */
class Connection {
  references = new Map();
  /** The names of the services that have been asked for. */
  created = new Set();
  #lastReference = 0;

  /**
   * @param services Objects that office.js creates by name.
   * @param beforeChange Gets the name of each change, such as Range.Values, before it is made. It may throw.
   */
  constructor(root, services, beforeChange) {
    Object.assign(this, { services, beforeChange });
    this.root = { ...root, call: { _RemoveReference: (id) => void this.references.delete(id) } };
  }

  #alter(object, table, name, values) {
    const change = member(object, table, name);
    this.beforeChange(`${object.type}.${name}`);
    object.sheet?.assertUnprotected();
    return change(...values);
  }

  #keep(object) {
    object.reference ??= `${object.type}!${++this.#lastReference}`;
    this.references.set(object.reference, object);
  }

  #invoke(object, name, values) {
    if (name === "_KeepReference" && object.isTracked) return this.#keep(object);
    return object.change?.[name]
      ? this.#alter(object, "change", name, values)
      : member(object, "call", name)(...values);
  }

  /** A batch is no transaction: what comes before a failing action stays done. */
  run({ Actions, ObjectPaths, AutoKeepReference }, onFault) {
    const objects = new Map();
    const argumentsOf = ({ Arguments = [], ReferencedObjectPathIds: ids } = {}) =>
      Arguments.map((value, index) => (ids?.[index] > 0 ? resolve(ids[index]) : value));
    const follow = ({ ObjectPathType: type, Name, ParentObjectPathId, ArgumentInfo }) => {
      if (type === PATH.root) return this.root;
      if (type === PATH.new) this.created.add(Name);
      if (type === PATH.new) return this.services[Name] ?? assert.fail(`${Name} is unknown`);
      if (type === PATH.reference) return this.references.get(Name) ?? assert.fail(`${Name} is no longer tracked`);
      const parent = resolve(ParentObjectPathId);
      if (parent === null) return null;
      if (type === PATH.property) return member(parent, "get", Name)();
      if (type === PATH.method) return this.#invoke(parent, Name, argumentsOf(ArgumentInfo));
      assert.ok(type === PATH.indexer && parent.item, `path type ${type} of ${parent.type} is unknown`);
      return parent.item(...argumentsOf(ArgumentInfo));
    };
    const resolve = (id) => {
      if (!objects.has(id)) objects.set(id, follow(ObjectPaths[id]));
      return objects.get(id);
    };
    const perform = ({ ActionType: type, Name, ObjectPathId, ArgumentInfo, QueryInfo }) => {
      if (type === ACTION.trace) return null;
      const object = resolve(ObjectPathId);
      if (type === ACTION.instantiate && AutoKeepReference && object?.isTracked) this.#keep(object);
      if (type === ACTION.instantiate) return object && identityOf(object);
      if (type === ACTION.load) return object && loaded(object, QueryInfo.Select);
      if (object === null && Name === "_KeepReference") return null;
      if (object === null) throw new ExcelError("InvalidObjectPath", `${Name} was used on a null object.`);
      if (type === ACTION.method) return this.#invoke(object, Name, argumentsOf(ArgumentInfo));
      assert.equal(type, ACTION.set, `action type ${type} is unknown`);
      return void this.#alter(object, "set", Name, argumentsOf(ArgumentInfo));
    };

    const Results = [];
    for (const [ActionIndex, action] of Actions.entries()) {
      try {
        const Value = perform(action);
        if (Value !== undefined) Results.push({ ActionId: action.Id, Value });
      } catch (error) {
        if (!(error instanceof ExcelError)) onFault(error.message);
        const Code = error instanceof ExcelError ? error.code : "StandInFault";
        return { Results, Error: { Code, Message: error.message, ActionIndex } };
      }
    }
    return { Results };
  }
}

module.exports = { Connection };
