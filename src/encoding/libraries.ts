// Few runs need these, and those that do may be synchronous, so the host loads each at the first call.
import { type CharsetDetector, type CodePages, host } from '../base/host.js';

export const iconv = (): CodePages => host().codePages();

export const chardet = (): CharsetDetector => host().charsetDetector();
