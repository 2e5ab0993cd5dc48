// NACA 0012 with a closed trailing edge and its chord from x = 0 to 1, for laminar flow at Re 5000.
// Make the mesh with: gmsh -2 naca0012.geo (warnings about ANN are harmless)

wall = 0.006; // spacing along the wall
nose = 0.004;
near = 0.075; // spacing 0.2 chords from the wall
far = 7;      // radius of the far field, about the trailing edge

// With x = t^2 the half thickness is a polynomial in t, so one Bezier curve is the exact profile.
powers[] = {0, 0.2969, -0.1260, 0, -0.3516, 0, 0.2843, 0, -0.1036};

// The lower half mirrors the upper, so that the mesh itself gives no lift.
Point(1) = {1 - far, 0, 0};
Point(2) = {-0.2, 0, 0};
Point(3) = {0, 0, 0};
Point(4) = {1, 0, 0};
Point(5) = {1.2, 0, 0};
Point(6) = {1 + far, 0, 0};
Point(7) = {0.05, 0, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {4, 5};
Line(4) = {5, 6};

For half In {1:2}
  sign = 3 - 2 * half;
  n = 100 * half;
  For i In {1:7}
    y = 0;
    weight = 1;
    For j In {1:i}
      weight *= (i - j + 1) / (9 - j);
      y += weight * powers[j];
    EndFor
    Point(n + i) = {i * (i - 1) / 56, sign * 0.6 * y, 0};
  EndFor
  Point(n + 10) = {0.05, sign * 0.25, 0};
  Point(n + 11) = {1, sign * 0.2, 0};
  Point(n + 12) = {1, sign * far, 0};
  Bezier(n) = {3, n + 1:n + 7, 4};
  Transfinite Curve{n} = Round(1.02 / wall) + 1 Using Bump 0.75; // finer at both edges
  Circle(n + 1) = {5, 4, n + 11};
  Line(n + 2) = {n + 11, n + 10};
  Circle(n + 3) = {n + 10, 7, 2};
  Circle(n + 4) = {6, 4, n + 12};
  Circle(n + 5) = {n + 12, 4, 1};
  Curve Loop(n) = {2, n, 3, n + 1:n + 3};
  Curve Loop(n + 1) = {1, -(n + 3), -(n + 2), -(n + 1), 4, n + 4, n + 5};
  Plane Surface(n) = {n};
  Plane Surface(n + 1) = {n + 1};
EndFor
Periodic Surface{200, 201} = {100, 101} Affine{1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

// Cells grow away from the wall, from the nose and from the wake line.
gap = "Sqrt((x - Min(Max(x, 0), 1))^2 + Max(Abs(y) - 0.16 * Sqrt(Max(x, 0)) * Max(1 - x, 0), 0)^2)";
Field[1] = MathEval;
Field[1].F = StrCat(Sprintf("%g + %g * ", wall, (near - wall) / 0.2), gap);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.34 * Max(Sqrt((x - 0.025)^2 + y^2) - 0.025, 0)", nose);
Field[3] = MathEval;
Field[3].F = Sprintf("%g + 0.06 * Abs(x - 1.2) + 0.35 * Sqrt(Max(Abs(y) - 0.1, 0)^2 + Min(x - 1.2, 0)^2)", 1.2 * near);
Field[4] = Min;
Field[4].FieldsList = {1, 2, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeMax = 1.3;
Mesh.Smoothing = 5;
Mesh.ElementOrder = 3;

Physical Curve("wall") = {100, 200};
Physical Curve("outer") = {104, 105, 204, 205};
Physical Surface("near") = {100, 200};
Physical Surface("fluid") = {101, 201};
