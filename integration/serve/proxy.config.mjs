const target = process.env.DEMO_API_URL;

// A plain `ng serve` has no API. `npm start` starts one and names it here.
export default target ? { '/api/**': { target } } : {};
