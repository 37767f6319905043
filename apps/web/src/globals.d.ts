/**
 * The bundled code of worker.ts. It is embedded as a string, because a page that is opened from a
 * local file cannot load a worker from another file.
 */
declare const WORKER_SOURCE: string;

declare module "*.xml" {
  const text: string;
  export default text;
}
