import {
  BufferAttribute,
  BufferGeometry,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MOUSE,
  OrthographicCamera,
  Scene,
  TOUCH,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { FillMaterial } from './fill-material.ts';
import { diagonal, type Box, type Fill, type Picture } from './picture.ts';

const INK = 0x16232e;
const MARGIN = 1.06;
const HOMES = { 2: new Vector3(0, 0, 4), 3: new Vector3(0.45, 0.32, 1).setLength(4) };
const KEY_TURN = Math.PI / 24;
const KEY_PIXELS = 24;
const KEY_ZOOM = 1.25;
/** In milliseconds. It is the same for every mode, since a real one is far too fast to see. */
const SWING_PERIOD = 1600;

type Filled = Mesh<BufferGeometry, FillMaterial>;

/** Draws pictures on a canvas, and lets the reader move, zoom and, in 3D, turn them. */
export class FieldScene {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera(-1, 1, 1, -1, 0.1, 8);
  private readonly controls: OrbitControls;
  private readonly surface: Filled;
  private readonly overlay: Filled;
  private readonly outline = lines(0.8);
  private readonly edges = lines(0.3);
  private readonly atRest = lines(0.35);
  private readonly resizing = new ResizeObserver(() => this.fitAndRender());
  /** Half the frame's sides. The scene is centred on the frame and scaled to a diagonal of 1. */
  private half = new Vector3();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
    private readonly dimension: 2 | 3,
  ) {
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.setClearColor(0xffffff);
    this.surface = new Mesh(new BufferGeometry(), new FillMaterial(dimension === 3, 2));
    this.overlay = new Mesh(new BufferGeometry(), new FillMaterial(false, 1));
    this.scene.add(this.surface, this.overlay, this.atRest, this.edges, this.outline);
    for (const part of this.scene.children) part.frustumCulled = false;
    this.renderer.sortObjects = false;

    this.camera.position.copy(HOMES[dimension]);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { zoomToCursor: true, minZoom: 0.5, maxZoom: 1000 });
    if (dimension === 2) {
      this.controls.enableRotate = false;
      this.controls.mouseButtons.LEFT = MOUSE.PAN;
      this.controls.touches.ONE = TOUCH.PAN;
    }
    // A finger that moves up or down still scrolls the page.
    canvas.style.touchAction = 'pan-y';
    this.controls.addEventListener('change', () => this.render());
    canvas.addEventListener('webglcontextrestored', () => this.render());
    this.resizing.observe(canvas);
  }

  /** A picture that `swings` moves to and fro about its rest, until the next is drawn. */
  draw(picture: Picture, frame: Box, swings = false): void {
    const scale = 1 / diagonal(frame);
    const centre = frame.min.map((low, d) => (low + frame.max[d]) / 2);
    // Single precision would blur a small shape that is far from the origin.
    const place = (points: ArrayLike<number>): BufferAttribute => {
      const placed = new Float32Array(points.length);
      for (let k = 0; k < points.length; k++) placed[k] = (points[k] - centre[k % 3]) * scale;
      return new BufferAttribute(placed, 3);
    };
    const nodes = place(picture.points);
    const fill = (part: Filled, fill?: Fill): void => {
      if (!fill) return reshape(part);
      reshape(part, fill.points === picture.points ? nodes : place(fill.points), fill.triangles);
      part.geometry.setAttribute('shade', new BufferAttribute(new Float32Array(fill.shades), 1));
      part.material.use(fill);
    };
    fill(this.surface, picture.surface);
    fill(this.overlay, picture.overlay);
    reshape(this.outline, nodes, picture.outline);
    reshape(this.edges, picture.edges && nodes, picture.edges);
    const rest = picture.rest && place(picture.rest);
    reshape(this.atRest, rest, picture.outline);
    this.renderer.setAnimationLoop(rest && swings ? this.swing(nodes, rest) : null);
    this.half = new Vector3(...frame.max).sub(new Vector3(...centre)).multiplyScalar(scale);
    this.fitAndRender();
  }

  /** Gives whether the key means anything here. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    const right = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
    const down = Number(key === 'ArrowDown') - Number(key === 'ArrowUp');
    if (key === '+' || key === '=') this.controls.dollyIn(1 / KEY_ZOOM);
    else if (key === '-') this.controls.dollyIn(KEY_ZOOM);
    else if (key === '0') this.reset();
    else if (right === 0 && down === 0) return false;
    else if (this.dimension === 2 || shiftKey) {
      this.controls.pan(right * KEY_PIXELS, down * KEY_PIXELS);
    } else {
      this.controls.rotateLeft(right * KEY_TURN);
      this.controls.rotateUp(down * KEY_TURN);
    }
    return true;
  }

  reset(): void {
    this.controls.reset();
  }

  dispose(): void {
    this.renderer.setAnimationLoop(null);
    this.resizing.disconnect();
    this.controls.dispose();
    this.renderer.dispose();
    // A browser allows few contexts, and is slow to free those that are merely dropped.
    this.renderer.forceContextLoss();
  }

  /** The phase goes by the clock, so the motion stays smooth while a slider moves. */
  private swing(nodes: BufferAttribute, { array: rest }: BufferAttribute): () => void {
    const { array } = nodes;
    const farthest = array.slice();
    const move = (): void => {
      const share = Math.cos((2 * Math.PI * performance.now()) / SWING_PERIOD);
      for (let k = 0; k < array.length; k++) array[k] = rest[k] + share * (farthest[k] - rest[k]);
      nodes.needsUpdate = true;
    };
    move();
    return () => {
      move();
      this.render();
    };
  }

  private fitAndRender(): void {
    const { canvas, camera, half } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0 || height === 0) return;
    const pixels = (length: number): number => Math.floor(length * devicePixelRatio);
    if (canvas.width !== pixels(width) || canvas.height !== pixels(height)) {
      this.renderer.setSize(pixels(width), pixels(height), false);
    }
    const home = HOMES[this.dimension];
    const right = camera.up.clone().cross(home).normalize();
    const up = home.clone().cross(right).normalize();
    const reach = ({ x, y, z }: Vector3): number =>
      Math.abs(x * half.x) + Math.abs(y * half.y) + Math.abs(z * half.z);
    const perPixel = MARGIN * Math.max(reach(right) / width, reach(up) / height);
    const [x, y] = [perPixel * width, perPixel * height];
    Object.assign(camera, { left: -x, right: x, top: y, bottom: -y }).updateProjectionMatrix();
    this.render();
  }

  private render(): void {
    this.renderer.render(this.scene, this.camera);
  }
}

function lines(opacity: number): LineSegments {
  const material = new LineBasicMaterial({ color: INK, transparent: true, opacity });
  return new LineSegments(new BufferGeometry(), material);
}

function reshape(part: Mesh | LineSegments, points?: BufferAttribute, indices?: Uint32Array): void {
  part.geometry.dispose();
  part.geometry = new BufferGeometry();
  part.visible = points !== undefined;
  if (points) part.geometry.setAttribute('position', points);
  if (indices) part.geometry.setIndex(new BufferAttribute(indices, 1));
}
