// Generates the same made-up companies, products and orders on every start.

const ORDERS = 20_000;
const FIRST_DAY = Date.UTC(2023, 0, 1);
const DAYS = 1095;

const words = (text) => text.split(/,\s+/);
const BRANDS = words(`Alpine, Amber, Basalt, Beacon, Bluewater, Canyon, Cedar, Cobalt, Copper,
  Delta, Estuary, Fjord, Granite, Harbour, Ironwood, Juniper, Lakeside, Meridian, Northgate,
  Orchard, Pinecrest, Quartz, Redwood, Summit, Tidewater`);
const TRADES = words(`Bakeries, Breweries, Ceramics, Cycles, Dairies, Farms, Foods, Freight,
  Furniture, Glassworks, Hotels, Instruments, Joinery, Marine, Optics, Printing, Robotics,
  Textiles, Timber, Tools`);
const CITIES = words(`Antwerp, Bilbao, Bologna, Cork, Ghent, Graz, Hamburg, Leipzig, Lyon, Porto,
  Rotterdam, Tampere`);
const GOODS = {
  'Bubble wrap': 1850,
  'Cardboard boxes': 2400,
  'Label rolls': 1290,
  'Packing tape': 690,
  'Pallet covers': 3150,
  'Shelf units': 8900,
  'Storage bins': 1575,
  'Work gloves': 840,
};
const SIZES = ['small', 'medium', 'large'];

/** Numbers from 0 up to 1, by Lehmer's generator, so that the seed decides them all. */
function randomFrom(seed) {
  return () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export function seed() {
  const random = randomFrom(2024);
  const upTo = (most) => 1 + Math.floor(random() * most);
  const pick = (list) => list[upTo(list.length) - 1];
  const numbered = (rows) => rows.map((row, index) => ({ id: index + 1, ...row }));

  const customers = numbered(
    BRANDS.flatMap((brand) =>
      TRADES.map((trade) => ({ name: `${brand} ${trade}`, city: pick(CITIES) })),
    ),
  );
  const products = numbered(
    Object.entries(GOODS).flatMap(([name, price]) =>
      SIZES.map((size, step) => ({ name: `${name}, ${size}`, price: price * (step + 1) })),
    ),
  );
  // A few customers order far more often than the rest.
  const buyers = customers.flatMap((customer) => Array(upTo(upTo(upTo(12)))).fill(customer));

  const orders = [];
  const lines = [];
  for (let id = 1; id <= ORDERS; id++) {
    const age = 1 - id / ORDERS;
    const day = new Date(FIRST_DAY + Math.floor((1 - age) * DAYS) * 86_400_000);
    const usual = age < random() * 0.2 ? 'open' : age < random() * 0.6 ? 'shipped' : 'paid';
    orders.push({
      id,
      customerId: pick(buyers).id,
      // 7,919 is prime, so no two orders get the same number.
      reference: `PO-${10_000 + ((id * 7919) % 90_000)}`,
      status: random() < 0.05 ? 'cancelled' : usual,
      date: day.toISOString().slice(0, 10),
    });
    for (let left = upTo(4); left > 0; left--) {
      const { id: productId, price } = pick(products);
      lines.push({ orderId: id, productId, quantity: upTo(12), price });
    }
  }
  return { customers, products, orders, lines: numbered(lines) };
}
