export { writeJmva } from './jmva/write-jmva';
export { isModelFile, readModel, type ModelFile } from './read-model';
