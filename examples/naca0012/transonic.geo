// NACA 0012 with a closed trailing edge and its chord from x = 0 to 1, for inviscid transonic flow.
// Make the mesh with: gmsh -2 transonic.geo

wall = 0.035; // spacing along the wall, and where the shocks stand
edge = 0.008; // at the nose and the tail
far = 100;    // radius of the far field; lift needs it distant

// With x = t^2 the half thickness is a polynomial in t, so one Bezier curve is the exact profile.
powers[] = {0, 0.2969, -0.1260, 0, -0.3516, 0, 0.2843, 0, -0.1036};

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {-far, 0, 0};
Point(4) = {far, 0, 0};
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
  Point(n + 10) = {0, sign * far, 0};
  Bezier(n) = {1, n + 1:n + 7, 2};
  Transfinite Curve{n} = Round(1.3 / wall) + 1 Using Bump 0.2; // finer at both edges
  Circle(n + 1) = {3, 1, n + 10};
  Circle(n + 2) = {n + 10, 1, 4};
EndFor
Curve Loop(1) = {101, 102, -202, -201};
Curve Loop(2) = {100, -200};
Plane Surface(1) = {1, 2};

gap = "Sqrt((x - Min(Max(x, 0), 1))^2 + Max(Abs(y) - 0.06, 0)^2)";
Field[1] = MathEval;
Field[1].F = StrCat(Sprintf("%g + 0.5 * ", wall), gap);
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.4 * Min(Sqrt(x^2 + y^2), Sqrt((x - 1)^2 + y^2))", edge);
Field[3] = MathEval;
Field[3].F = Sprintf("%g + 0.5 * Sqrt((x - 0.65)^2 + (y - Min(Max(y, 0), 0.7))^2)", wall);
Field[4] = Min;
Field[4].FieldsList = {1, 2, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.Smoothing = 5;
Mesh.ElementOrder = 3;

Physical Curve("wall") = {100, 200};
Physical Curve("outer") = {101, 102, 201, 202};
Physical Surface("fluid") = {1};
