import type { Sql } from '../tree/sql.js';

/** A value that travels beside the SQL. */
export type ParameterValue = string | number | bigint | boolean;

/** Adds a parameter to the statement. */
export type AddParameter = (value: ParameterValue) => Sql;
