import { DataTexture, DoubleSide, LinearFilter, ShaderMaterial } from 'three';
import type { Fill } from './picture.ts';

const vertexShader = `
  attribute float shade;
  varying float vShade;
  varying vec3 vPosition;
  void main() {
    vShade = shade;
    vPosition = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(vPosition, 1.0);
  }`;

// The palette is looked up for each pixel: blending the corners' colours would leave it.
const fragmentShader = `
  uniform sampler2D palette;
  uniform float colours;
  uniform float bands;
  varying float vShade;
  varying vec3 vPosition;
  void main() {
    vec3 colour = texture2D(palette, vec2((vShade * (colours - 1.0) + 0.5) / colours, 0.5)).rgb;
    float level = vShade * bands;
    float pixels = abs(level - round(level)) / max(fwidth(level), 1e-6);
    float isInside = step(0.5, level) * step(level, bands - 0.5);
    colour *= 1.0 - 0.3 * isInside * (1.0 - min(pixels, 1.0));
    #ifdef LIT
      vec3 normal = normalize(cross(dFdx(vPosition), dFdy(vPosition)));
      colour *= 0.7 + 0.36 * abs(dot(normal, vec3(-0.2, 0.55, 0.81)));
    #endif
    gl_FragColor = vec4(colour, 1.0);
  }`;

export class FillMaterial extends ShaderMaterial {
  private palette?: Fill['palette'];
  private texture?: DataTexture;

  /** Of two fills in one plane, that with the lesser `depth` shows. Lines have a depth of 0. */
  constructor(isLit: boolean, depth: number) {
    super({
      vertexShader,
      fragmentShader,
      defines: { LIT: isLit },
      uniforms: { palette: { value: null }, colours: { value: 1 }, bands: { value: 0 } },
      side: DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: depth,
      polygonOffsetUnits: 16 * depth,
    });
  }

  use({ palette, bands = 0 }: Fill): void {
    this.uniforms.bands.value = bands;
    if (palette === this.palette) return;
    const bytes = palette.flatMap((colour) => [
      ...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)),
      255,
    ]);
    this.texture?.dispose();
    this.texture = new DataTexture(Uint8Array.from(bytes), palette.length, 1);
    Object.assign(this.texture, { minFilter: LinearFilter, magFilter: LinearFilter });
    this.texture.needsUpdate = true;
    this.uniforms.colours.value = palette.length;
    this.uniforms.palette.value = this.texture;
    this.palette = palette;
  }
}
