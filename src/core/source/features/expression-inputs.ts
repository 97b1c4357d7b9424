/** Whether an expression works out the name of a property, and so may read any. */
export function readsAnyProperty(expression: unknown): boolean {
  return /\["(get|has)",\[|\["properties"\]/.test(JSON.stringify(expression ?? []));
}

/** The properties that an expression reads by name. */
export function inputsOf(expression: unknown): string[] {
  if (!isCall(expression)) return [];
  return readsByName(expression) ? [expression[1]] : expression.flatMap(inputsOf);
}

/** The same expression for properties that have been renamed. */
export function withInputsRenamed(expression: unknown, renames: Map<string, string>): unknown {
  if (!isCall(expression)) return expression;
  if (readsByName(expression)) return [expression[0], renames.get(expression[1]) ?? expression[1]];
  return expression.map((part) => withInputsRenamed(part, renames));
}

function isCall(expression: unknown): expression is unknown[] {
  return Array.isArray(expression) && expression[0] !== 'literal';
}

function readsByName(call: unknown[]): call is [string, string] {
  return call.length === 2 && (call[0] === 'get' || call[0] === 'has') && typeof call[1] === 'string';
}
