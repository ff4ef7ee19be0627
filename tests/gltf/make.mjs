// Makes this folder's files in the current folder. README.md says how to run it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { Document, NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { encodeToKTX2 } from 'ktx2-encoder';
import { createDefaultContainer, write as writeKtx } from 'ktx-parse';
import { MeshoptDecoder, MeshoptEncoder } from 'meshoptimizer';

const range = (count, item) => Array.from({ length: count }, (_, i) => item(i));

// A hill of 8 by 8 vertices with every kind of attribute, bent by a skin and a morph target.
const SIDE = 8;
const grid = (item) => range(SIDE * SIDE, (i) => item((i % SIDE) / 7, Math.floor(i / SIDE) / 7)).flat();
const triangles = range(49, (quad) => {
  const a = (quad % 7) + Math.floor(quad / 7) * SIDE;
  return [a, a + 1, a + SIDE + 1, a, a + SIDE + 1, a + SIDE];
}).flat();

function hill() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const floats = (type, item) => accessor(type, new Float32Array(grid(item)));
  const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
  const primitive = document.createPrimitive()
    .setIndices(accessor('SCALAR', new Uint16Array(triangles)))
    .setAttribute('POSITION', floats('VEC3', (u, v) => [u, v, u * (1 - u) + v * (1 - v)]))
    .setAttribute('NORMAL', floats('VEC3', (u, v) => unit([2 * u - 1, 2 * v - 1, 1])))
    .setAttribute('COLOR_0', accessor('VEC4', new Uint8Array(grid((u, v) => [255 * u, 255 * v, 200, 255]))).setNormalized(true))
    .setAttribute('JOINTS_0', accessor('VEC4', new Uint8Array(grid(() => [0, 1, 0, 0]))))
    .setAttribute('WEIGHTS_0', floats('VEC4', (u) => [1 - u, u, 0, 0]));
  const mesh = document.createMesh().addPrimitive(primitive);
  const tip = document.createNode().setRotation([0, 0, Math.sin(0.2), Math.cos(0.2)]);
  const base = document.createNode().addChild(tip);
  const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const skin = document.createSkin().addJoint(base).addJoint(tip)
    .setInverseBindMatrices(accessor('MAT4', new Float32Array([...identity, ...identity])));
  primitive.addTarget(document.createPrimitiveTarget().setAttribute('POSITION', floats('VEC3', (u, v) => [v * v, 0, 0])));
  mesh.setWeights([0.5]);
  document.createScene().addChild(base).addChild(document.createNode().setMesh(mesh).setSkin(skin));
  return document;
}

const io = new NodeIO().registerExtensions([KHRDracoMeshCompression])
  .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() });
async function writeDraco(name, document) {
  const quantizationBits = { POSITION: 16, NORMAL: 12, GENERIC: 16 };
  document.createExtension(KHRDracoMeshCompression).setRequired(true).setEncoderOptions({ quantizationBits });
  await io.write(name, document);
}
await io.write('hill.glb', hill());
// With a morph target the encoder keeps the vertices in order; without, it uses Edgebreaker.
await writeDraco('hill-draco-sequential.glb', hill());
const baked = hill();
const [primitive] = baked.getRoot().listMeshes()[0].setWeights([]).listPrimitives();
const [target] = primitive.listTargets();
const displacements = target.getAttribute('POSITION').getArray();
const positions = primitive.getAttribute('POSITION');
positions.setArray(positions.getArray().map((x, i) => x + 0.5 * displacements[i]));
target.getAttribute('POSITION').dispose();
target.dispose();
await writeDraco('hill-draco-edgebreaker.glb', baked);

const packings = { quantized: [], 'meshopt-ext': ['-cc'], 'meshopt-khr': ['-cz', '-vpf'] };
for (const [name, flags] of Object.entries(packings)) {
  execFileSync('npx', ['gltfpack', '-i', 'hill.glb', '-o', `hill-${name}.glb`, '-vp', '16', '-vn', '12', ...flags]);
}

// Streams for each mode, filter and version of meshopt, with what its own decoder makes of them.
await Promise.all([MeshoptEncoder.ready, MeshoptDecoder.ready]);
let seed = 1975;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const samples = [];
function sample(mode, filter, array, stride, version) {
  const bytes = new Uint8Array(array.buffer);
  const count = bytes.length / stride;
  const encoded = mode === 'ATTRIBUTES'
    ? MeshoptEncoder.encodeVertexBufferLevel(bytes, count, stride, 3, version)
    : MeshoptEncoder.encodeGltfBuffer(bytes, count, stride, mode);
  const decoded = new Uint8Array(bytes.length);
  MeshoptDecoder.decodeGltfBuffer(decoded, count, stride, encoded, mode, filter);
  const text = (data) => Buffer.from(data).toString('base64');
  samples.push({ mode, filter, count, stride, encoded: text(encoded), decoded: text(decoded) });
}
// Two blocks, whose three channels suit byte, 16-bit and exclusive-or differences.
const mixed = new Uint32Array(range(270, (i) => [
  (i >> 3) + (Math.floor(random() * 6) << 8) + (Math.floor(random() ** 9 * 99) << 16),
  i * 97 + ((i * 131) << 16),
  Math.floor(random() * 256) << 13,
]).flat());
for (const version of [0, 1]) sample('ATTRIBUTES', 'NONE', mixed, 12, version);
const units = (size) => new Float32Array(range(24, () => {
  const vector = range(size, () => random() - 0.5);
  return [...vector.map((x) => x / Math.hypot(...vector)), -1].slice(0, 4);
}).flat());
const fractions = new Float32Array(range(96, random));
for (const [stride, bits] of [[4, 7], [8, 12]]) {
  sample('ATTRIBUTES', 'OCTAHEDRAL', MeshoptEncoder.encodeFilterOct(units(3), 24, stride, bits), stride, 1);
  sample('ATTRIBUTES', 'COLOR', MeshoptEncoder.encodeFilterColor(fractions, 24, stride, bits), stride, 1);
}
sample('ATTRIBUTES', 'QUATERNION', MeshoptEncoder.encodeFilterQuat(units(4), 24, 8, 12), 8, 0);
const spread = fractions.map((x) => (x - 0.5) * 10 ** (random() * 12 - 6));
sample('ATTRIBUTES', 'EXPONENTIAL', MeshoptEncoder.encodeFilterExp(spread, 32, 12, 15), 12, 0);
// Triangles in the order of their first use, the same again from 0, a grid, and scattered ones.
const ordered = new Uint32Array(triangles);
MeshoptEncoder.reorderMesh(ordered, true, false);
const scattered = (below) => range(60, () => Math.floor(random() * below));
sample('TRIANGLES', 'NONE', new Uint16Array([...ordered, ...ordered.slice(0, 30)]), 2);
sample('TRIANGLES', 'NONE', new Uint16Array([...triangles, ...triangles.toReversed(), ...scattered(20)]), 2);
sample('TRIANGLES', 'NONE', new Uint32Array(scattered(1e9)), 4);
sample('INDICES', 'NONE', new Uint16Array(scattered(500)), 2);
sample('INDICES', 'NONE', new Uint32Array(scattered(1e8)), 4);
sample('ATTRIBUTES', 'NONE', new Uint8Array(range(40 * 20, (i) => (i % 40) + (i >> 7))), 40, 1);
writeFileSync('meshopt.json', `[\n${samples.map((one) => JSON.stringify(one)).join(',\n')}\n]\n`);

// Four flat quarters of 8 by 4 texels. The last is half transparent.
const QUARTERS = [[200, 40, 40, 255], [40, 200, 40, 255], [40, 40, 200, 255], [200, 200, 200, 128]];
const data = new Uint8Array(range(128, (i) => QUARTERS[((i % 16) >> 3) + 2 * (i >> 6)]).flat());
const imageDecoder = async () => ({ width: 16, height: 8, data });
const codecs = {
  etc1s: { isUASTC: false, qualityLevel: 255 },
  uastc: { isUASTC: true, needSupercompression: false },
  'uastc-zstd': { isUASTC: true, needSupercompression: true },
};
for (const [name, options] of Object.entries(codecs)) {
  writeFileSync(`${name}.ktx2`, await encodeToKTX2(data, { ...options, generateMipmap: true, imageDecoder }));
}
const R8G8B8A8_SRGB = 43;
const ZSTANDARD = 2;
for (const [name, supercompressionScheme] of [['rgba', 0], ['rgba-zstd', ZSTANDARD]]) {
  const levelData = supercompressionScheme ? execFileSync('zstd', ['-c'], { input: data }) : data;
  const levels = [{ levelData, uncompressedByteLength: data.length }];
  const header = { vkFormat: R8G8B8A8_SRGB, pixelWidth: 16, pixelHeight: 8, levelCount: 1, supercompressionScheme };
  writeFileSync(`${name}.ktx2`, writeKtx({ ...createDefaultContainer(), ...header, levels }));
}
const toWebp = 'import sys, PIL.Image as I; I.frombytes("RGBA", (16, 8), sys.stdin.buffer.read()).save("lossless.webp", lossless=True)';
execFileSync('python3', ['-c', toWebp], { input: data });
