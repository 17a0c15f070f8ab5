// Input files in the manner of the programs that write them.

/** As Abaqus/CAE: a part of two unit cubes along x, and two instances, of which one is moved and turned. */
export const ASSEMBLY = `*Heading
** Job name: Job-1 Model name: Model-1
*Preprint, echo=NO, model=NO, history=NO, contact=NO
*Part, name="Two cubes"
*Node
      1,           0.,           0.,           0.
      2,           1.,           0.,           0.
      3,           2.,           0.,           0.
      4,           0.,           1.,           0.
      5,           1.,           1.,           0.
      6,           2.,           1.,           0.
      7,           0.,           0.,           1.
      8,           1.,           0.,           1.
      9,           2.,           0.,           1.
     10,           0.,           1.,           1.
     11,           1.,           1.,           1.
     12,           2.,           1.,           1.
*Element, type=C3D8R
1, 1, 2, 5, 4, 7, 8, 11, 10
2, 2, 3, 6, 5,
   8, 9, 12, 11
*Nset, nset=Steel, generate
  1,  12,   1
*Elset, elset=Steel, generate
 1,  2,  1
** Section: Section-1
*Solid Section, elset=Steel, material=Material-1
,
*End Part
*Assembly, name=Assembly
*Instance, name=Bar-1, part="Two cubes"
*End Instance
*Instance, name=Bar-2, part="Two cubes"
          5.,           0.,           0.
          5.,           1.,           0.,           5.,           1.,           1.,          90.
*End Instance
*Node
      1,          9.,           9.,           9.
*Nset, nset=RP
 1,
*Nset, nset="Fixed end", instance=Bar-1, generate
  1,  10,   3
*Elset, elset="Fixed end", instance=Bar-1
 1,
*Nset, nset=Edge, instance=Bar-1
 1, 2, 3
*Nset, nset=Middle
 Bar-2.2, Bar-2.5, Bar-2.8, Bar-2.11
*Elset, elset=_Tips_S4, internal, instance=Bar-1
 2,
*Elset, elset=_Tips_S4, internal, instance=Bar-2
 2,
*Surface, type=ELEMENT, name=Tips
_Tips_S4, S4
*Surface, name=Skin
Bar-2.Steel,
*End Assembly
*Material, name=Material-1
*Elastic
210000., 0.3
*Step, name=Step-1, nlgeom=NO
*Static
*Boundary
"Fixed end", ENCASTRE
*Node Output
U,
*End Step
`;

/** A quadrangle and a triangle of second order, with no parts. */
export const PLATE = `*NODE, NSET=ALL
1, 0, 0
2, 1, 0
3, 1, 1
4, 0, 1
5, 2.0D+00, 0
6, 1.5, 0
7, 1.5, .5
8, 1, .5
*ELEMENT, TYPE=CPS4, ELSET=SQUARE
10, 1, 2, 3, 4
*ELEMENT, TYPE=CPS6, ELSET=NOSE
20, 2, 5, 3, 6, 7, 8
*ELEMENT, TYPE=T3D2, ELSET=LEFT
30, 4, 1
*ELSET, ELSET=BOTH
square, 20
*NSET, NSET=FLOOR
1, 2, 5, 6
*NSET, NSET=RIM
2, 6, 5, 7, 3
*SURFACE, NAME=SLOPE
NOSE, S2
*SURFACE, NAME=LID, TYPE=NODE
3
4
`;
