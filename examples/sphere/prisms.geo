// A sphere of diameter 1 under curved layers of prisms, and tetrahedra out to the far field.
// Make the mesh with `gmsh -3 prisms.geo`.
//
// Gmsh curves only the edges that lie on a surface of the geometry, and a thin layer folds unless
// all of it is curved. So each triangle of the wall has its own column, a transfinite volume.
DefineConstant[
  divisions = 3,  // of a quarter circle; the wall has 8 divisions^2 triangles
  layers = 5, wall_size = 0.001, growth = 3,
  far = 20, spread = 0.7  // the size of the tetrahedra grows by `spread` times the distance
];
radius[] = {0.5, 0.5 + wall_size * (growth^layers - 1) / (growth - 1)};

centre = newp;
Point(centre) = {0, 0, 0};

// A place on an octahedron, whose whole coordinates i, j, k become angles. Sets `place`, and makes
// its points and its line through the layers once.
Macro Place
  place = ((i + divisions) * (2 * divisions + 1) + j + divisions) * 2 + (k > 0);
  If(!Exists(ray~{place}))
    step = Pi / 2 / divisions;
    x = Sin(i * step); y = Sin(j * step); z = Sin(k * step);
    For level In {0:1}
      scale = radius[level] / Sqrt(x^2 + y^2 + z^2);
      point~{place}~{level} = newp;
      Point(point~{place}~{level}) = {scale * x, scale * y, scale * z};
    EndFor
    ray~{place} = newl;
    Line(ray~{place}) = {point~{place}~{0}, point~{place}~{1}};
    Transfinite Curve{ray~{place}} = layers + 1 Using Progression growth;
  EndIf
Return

// The arcs from place a to place b, and the surface between them, also made once.
Macro Side
  If(!Exists(side~{a}~{b}))
    For level In {0:1}
      arc~{a}~{b}~{level} = newl;
      arc~{b}~{a}~{level} = -arc~{a}~{b}~{level};
      Circle(arc~{a}~{b}~{level}) = {point~{a}~{level}, centre, point~{b}~{level}};
      Transfinite Curve{arc~{a}~{b}~{level}} = 2;
    EndFor
    s = news;
    Curve Loop(s) = {arc~{a}~{b}~{0}, ray~{b}, -arc~{a}~{b}~{1}, -ray~{a}};
    Surface(s) = {s};
    Transfinite Surface{s};
    Recombine Surface{s};
    side~{a}~{b} = s;
    side~{b}~{a} = s;
  EndIf
Return

// The prisms over the triangle of the places corner[].
Macro Column
  faces[] = {};
  For c In {0:2}
    a = corner[c]; b = corner[(c + 1) % 3];
    Call Side;
    faces[] += side~{a}~{b};
  EndFor
  a = corner[0]; b = corner[1]; c = corner[2];
  For level In {0:1}
    s = news;
    Curve Loop(s) = {arc~{a}~{b}~{level}, arc~{b}~{c}~{level}, arc~{c}~{a}~{level}};
    Surface(s) = {s} In Sphere{centre};
    Transfinite Surface{s} = {point~{a}~{level}, point~{b}~{level}, point~{c}~{level}};
    faces[] += s;
  EndFor
  v = newv;
  Surface Loop(v) = {faces[]};
  Volume(v) = {v};
  Transfinite Volume{v} = {point~{a}~{0}, point~{b}~{0}, point~{c}~{0},
                           point~{a}~{1}, point~{b}~{1}, point~{c}~{1}};
  wall[] += faces[3];
  roof[] += faces[4];
  columns[] += v;
Return

wall[] = {}; roof[] = {}; columns[] = {}; outer[] = {};
For octant In {0:7}
  sx = 1 - 2 * (octant % 2); sy = 1 - 2 * (Floor(octant / 2) % 2); sz = 1 - 2 * Floor(octant / 4);
  For p In {0:divisions - 1}
    For q In {0:divisions - 1 - p}
      For flipped In {0:(p + q < divisions - 1)}
        For n In {0:2}
          i = sx * (p + (n == 1) + flipped * (n == 0));
          j = sy * (q + (n == 2) + flipped * (n == 0));
          k = sz * (divisions - Abs(i) - Abs(j));
          Call Place;
          corner[n] = place;
        EndFor
        Call Column;
      EndFor
    EndFor
  EndFor
EndFor

// The far field, in eight patches between the ends of the axes.
pole = newp;
For n In {0:5}
  reach = far * (1 - 2 * (n % 2));
  Point(pole + n) = {reach * (n < 2), reach * (n == 2 || n == 3), reach * (n > 3)};
EndFor
For a In {0:3}
  For b In {2 + a - a % 2:5}
    rim~{a}~{b} = newl;
    Circle(rim~{a}~{b}) = {pole + a, centre, pole + b};
  EndFor
EndFor
For octant In {0:7}
  a = octant % 2; b = 2 + Floor(octant / 2) % 2; c = 4 + Floor(octant / 4);
  s = news;
  Curve Loop(s) = {rim~{a}~{b}, rim~{b}~{c}, -rim~{a}~{c}};
  Surface(s) = {s} In Sphere{centre};
  outer[] += s;
EndFor
v = newv;
Surface Loop(v) = {outer[]};
Surface Loop(v + 1) = {roof[]};
Volume(v) = {v, v + 1};

// Sizes grow with the distance from the sphere, and more slowly in its wake.
Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * (sqrt(x^2 + y^2 + z^2) - %g)", 1.8 * radius[1] / divisions, spread,
                     radius[1]);
Field[2] = MathEval;
Field[2].F = Sprintf("0.35 + %g * sqrt((x - 1.2)^2 / 3 + y^2 + z^2)^1.3", spread / 1.5);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.OptimizeThreshold = 0.5;
Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 2.2;
Mesh.Binary = 1;

Physical Surface("wall") = {wall[]};
Physical Surface("outer") = {outer[]};
Physical Volume("layers") = {columns[]};
Physical Volume("fluid") = {v};
