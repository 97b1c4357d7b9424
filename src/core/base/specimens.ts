// V8 discards the code that it compiled for a class whenever it has collected all instances, as it may between any two
// zooms. So each thread first runs the stages on an empty map, and keeps their objects, which hold no data.
const specimens: object[] = [];
let isCollecting = false;

/** For the constructor of a class that does much work, and whose instances all end with their stage. */
export function offerSpecimen(instance: object): void {
  if (isCollecting) specimens.push(instance);
}

/** Does the work, and keeps all that it offers for good, unless that has been done before. */
export function collectSpecimens(workOnNothing: () => void): void {
  if (isCollecting || specimens.length > 0) return;
  isCollecting = true;
  try {
    workOnNothing();
  } finally {
    isCollecting = false;
  }
}
