// Tests for built-in classes that also hold for an object from another realm, such as a frame or a test runner's sandbox.

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

export const isDate = (value: unknown): value is Date => tagOf(value) === 'Date';
export const isCollection = (value: unknown): boolean => tagOf(value) === 'Map' || tagOf(value) === 'Set';
export const isArrayBuffer = (value: unknown): value is ArrayBuffer => tagOf(value) === 'ArrayBuffer';
