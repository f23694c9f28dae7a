// `--trim`, for formats whose reader leaves it to a step.
import { copyBytes, grownArray, grownBuffer } from '../base/bytes.js';
import { Batch, Kind } from '../base/table/batch.js';
import { CellGatherer } from '../base/table/gather.js';
import { layoutOf, View } from '../base/table/view.js';
import { Trimmer } from '../base/trim.js';
import type { StepModule } from './step.js';

type Settings = ConstructorParameters<typeof Trimmer>[0];

export const trim: StepModule<Settings> = {
  plan({ table }, { trim: ends, trimChars: chars = ' \t' }) {
    const settings: Settings = { chars, ends: ends === 'start' ? ends : 'both' };
    const trimmer = new Trimmer(settings);
    return [{ settings, shape: { header: table.header.map((label) => trimmer.text(label)) } }];
  },

  create(settings, { given, width, keepsWidths }) {
    const [trimmer, gatherer, layout] = [new Trimmer(settings), new CellGatherer(), layoutOf(given, width)];
    let bytes: Buffer = Buffer.alloc(0);
    let offsets = new Uint32Array(1);
    return {
      apply(rows) {
        const batch = gatherer.gather(rows, given, keepsWidths);
        const { cellCount, kinds, bytes: values, offsets: old } = batch;
        bytes = grownBuffer(bytes, 0, batch.byteLength);
        offsets = grownArray(offsets, cellCount + 1);
        for (let cell = 0; cell < cellCount; cell++) {
          const isText = !kinds || kinds[cell] === Kind.String;
          const start = isText ? trimmer.start(values, old[cell], old[cell + 1]) : old[cell];
          const end = isText ? trimmer.end(values, start, old[cell + 1]) : old[cell + 1];
          offsets[cell + 1] = copyBytes(values, start, end, bytes, offsets[cell]);
        }
        return View.of(new Batch({ ...batch, bytes, offsets: offsets.subarray(0, cellCount + 1) }), layout);
      },
    };
  },
};
