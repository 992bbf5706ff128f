import { readCallback } from '../../planner/read/read-callback.js';
import type { Settings } from '../backends/settings.js';

/** What a query of `quern` starts with, and one of `quern/lite` lacks. */
export const WITH_PARSER: Settings = { read: readCallback };
