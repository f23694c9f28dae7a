import { usageError } from '../base/errors.js';
import type { StageModule } from '../base/stage.js';

export const where: StageModule = {
  plan() {
    throw usageError('--where is not built yet');
  },
  create: () => ({ apply: (batch) => batch }),
};
