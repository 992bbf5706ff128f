import Database from 'better-sqlite3';
import { sqliteTests } from './suite/sqlite.js';

sqliteTests(new Database(':memory:'));
