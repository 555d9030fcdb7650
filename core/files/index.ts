export { decodeDocument, wideEncoding, type SourceFile } from './decode.js';
export { FileError, systemCause } from './file-error.js';
export { hostOf } from './kinds.js';
export { maxFileSize, peekBytes, readBytes, readDocument, tooLarge } from './read.js';
export { encodeDocument, writeDocument } from './write.js';
