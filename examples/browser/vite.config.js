// Only a worker that is a module can load the formats on demand.
export default { worker: { format: 'es' } };
