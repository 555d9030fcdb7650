export { decodeDocument, wideEncoding, type SourceFile } from './decode.js';
export { FileError, systemCause } from './file-error.js';
export { maxFileSize, peekBytes, readBytes, readDocument, tooLarge } from './read.js';
export { findFiles, type Found, type FoundFile } from './walk.js';
export { encodeDocument, writeDocument } from './write.js';
