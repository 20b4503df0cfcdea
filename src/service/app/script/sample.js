// The order that a first visit offers.

/** Each line's id, name, quantity, sizes in centimetres, kilograms, stop, and rules. @type {[string, string, number, Vector, number, number, Wire?][]} */
const SAMPLE_LINES = [
  ["WM-8", "Washing machine", 18, [66, 65, 88], 72, 3, { maxStack: 2 }],
  ["FF-186", "Fridge-freezer", 6, [72, 66, 194], 78, 3, { floorOnly: true, maxStack: 1 }],
  ["MW-25", "Microwave oven", 24, [57, 46, 36], 14, 3],
  ["DW-60", "Dishwasher", 12, [67, 64, 87], 44, 2],
  ["OV-60", "Built-in oven", 9, [68, 65, 67], 36, 2],
  ["VC-12", "Vacuum cleaner", 28, [52, 34, 32], 7.5, 2, { verticalSides: ["SIDE_LENGTH", "SIDE_WIDTH", "SIDE_HEIGHT"] }],
  ["DT-P", "Detergent, on a pallet", 2, [120, 80, 115], 520, 1, { floorOnly: true }],
  ["CM-4", "Coffee machines, four", 20, [60, 40, 42], 17, 1],
];

/** @returns {Wire} */
export function sampleRequest() {
  const items = SAMPLE_LINES.map(([id, name, quantity, size, kg, stop, rules]) => {
    const [lengthMm, widthMm, heightMm] = size.map((cm) => 10 * cm);
    return { id, name, quantity, lengthMm, widthMm, heightMm, weightG: 1000 * kg, stop, ...rules };
  });
  const vehicles = [
    { preset: "7.5t-box", cost: 310 },
    { preset: "18t-box", cost: 480 },
  ];
  return { order: { id: "Sample: appliances for three shops", items }, vehicles, options: { timeLimit: "3s" } };
}
