/** The bundle of worker.ts. A page that is opened from a file cannot load a worker from another. */
declare const WORKER_SOURCE: string;

declare module "*.xml" {
  const text: string;
  export default text;
}
