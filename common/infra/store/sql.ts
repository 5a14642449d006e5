import type { Filter, RawQuery } from './adapter.js';

export type Parameter = string | number;

/** Queries and indexes must spell a field alike, or SQLite will not use the index. */
export const column = (field: string): string => (field === 'id' ? 'id' : `(doc ->> '$.${field}')`);

export function whereClause(where: Filter): { sql: string; parameters: Parameter[] } {
  const terms: [string, Parameter][] = [];
  for (const [field, test] of Object.entries(where)) {
    const name = column(field);
    if (typeof test === 'object') {
      const list = '(SELECT value FROM json_each(?))';
      if (test.lte !== undefined) terms.push([`${name} <= ?`, test.lte]);
      if (test.gte !== undefined) terms.push([`${name} >= ?`, test.gte]);
      if (test.after !== undefined) terms.push([`${name} > ?`, test.after]);
      if (test.in) terms.push([`${name} IN ${list}`, JSON.stringify(test.in)]);
      // As in MongoDB, a missing field is in no list.
      if (test.notIn?.length)
        terms.push([`(${name} IN ${list}) IS NOT TRUE`, JSON.stringify(test.notIn)]);
    } else if (test !== undefined) {
      terms.push([`${name} = ?`, typeof test === 'boolean' ? Number(test) : test]);
    }
  }
  return {
    sql: `WHERE ${terms.map(([sql]) => sql).join(' AND ') || 'true'}`,
    parameters: terms.map(([, parameter]) => parameter),
  };
}

export function selectStatement(
  table: string,
  { where, orderBy, descending, limit }: RawQuery,
): { sql: string; parameters: Parameter[] } {
  const { sql, parameters } = whereClause(where);
  const order = orderBy ? `ORDER BY ${column(orderBy)} ${descending ? 'DESC' : 'ASC'}` : '';
  return {
    sql: `SELECT doc FROM ${table} ${sql} ${order} LIMIT ?`,
    parameters: [...parameters, limit ?? -1],
  };
}
