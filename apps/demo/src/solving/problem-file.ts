import { Document, isScalar, visit } from 'yaml';

/** YAML as a person would write it: a list of numbers, or a spec, on one line. */
export function writeProblem(problem: object, comment: string): string {
  const json = JSON.stringify(problem, (_, value: unknown) =>
    value instanceof Float64Array ? Array.from(value) : value,
  );
  const document = new Document(JSON.parse(json));
  document.commentBefore = comment;
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(key, map) {
      map.flow = typeof key === 'number';
    },
  });
  // In flow style a long list would take a line for each number.
  return document.toString({ lineWidth: 0 });
}
