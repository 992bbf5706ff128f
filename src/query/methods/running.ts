import { Pipeline } from '../pipeline.js';
import { mergeSettings, readSettings } from '../settings.js';
import type { MethodGroup } from './method-group.js';

/** The methods that say how a query runs. */
export const running = {
  steps: {
    toAsync(): Pipeline {
      return new Pipeline(this.root, mergeSettings({ isAsync: true }, this.settings));
    },

    options(options: unknown): Pipeline {
      return new Pipeline(this.root, mergeSettings(readSettings(options), this.settings));
    },
  },
} satisfies MethodGroup;
