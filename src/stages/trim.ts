// `--trim`, for formats whose reader leaves it to a stage.
import { copyBytes, grownArray, grownBuffer } from '../base/bytes.js';
import type { StageModule } from '../base/stage.js';
import { Batch, Kind } from '../base/table/batch.js';
import { Trimmer } from '../base/trim.js';

type Settings = ConstructorParameters<typeof Trimmer>[0];

export const trim: StageModule<Settings> = {
  plan({ table }, { trim: ends, trimChars: chars = ' \t' }) {
    const settings: Settings = { chars, ends: ends === 'start' ? ends : 'both' };
    const trimmer = new Trimmer(settings);
    return { settings, shape: { header: table.header.map((label) => trimmer.text(label)) } };
  },

  create(settings) {
    const trimmer = new Trimmer(settings);
    let bytes: Buffer = Buffer.alloc(0);
    let offsets = new Uint32Array(1);
    return {
      apply(batch) {
        const { cellCount, kinds, bytes: values, offsets: old } = batch;
        bytes = grownBuffer(bytes, 0, batch.byteLength);
        offsets = grownArray(offsets, cellCount + 1);
        for (let cell = 0; cell < cellCount; cell++) {
          const isText = !kinds || kinds[cell] === Kind.String;
          const start = isText ? trimmer.start(values, old[cell], old[cell + 1]) : old[cell];
          const end = isText ? trimmer.end(values, start, old[cell + 1]) : old[cell + 1];
          offsets[cell + 1] = copyBytes(values, start, end, bytes, offsets[cell]);
        }
        return new Batch({ ...batch, bytes, offsets: offsets.subarray(0, cellCount + 1) });
      },
    };
  },
};
