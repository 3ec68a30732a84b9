export { packCall, packMarks, unpackCall, unpackMarks } from './pack-details';
export { Packer, bitIf, type Packed } from './packer';
export { headingOf, joinSections, messageOfPacked, packedOfMessage, splitSections } from './packed-message';
export { Unpacker } from './unpacker';
