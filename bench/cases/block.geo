// A unit cube of n x n x n hexahedra.
DefineConstant[n = 27];
Point(1) = {0, 0, 0};
edge[] = Extrude {1, 0, 0} { Point{1}; Layers{n}; };
side[] = Extrude {0, 1, 0} { Curve{edge[1]}; Layers{n}; Recombine; };
cube[] = Extrude {0, 0, 1} { Surface{side[1]}; Layers{n}; Recombine; };
Physical Volume("fluid") = {cube[1]};
Physical Surface("outer") = {side[1], cube[0], cube[2], cube[3], cube[4], cube[5]};
