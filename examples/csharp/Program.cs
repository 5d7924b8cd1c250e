using LpService.Solver;

// A plain delegate and a start, with every default.
var cosine = FixedPoint.SolveFrom(x => [Math.Cos(x[0])], start: [1]);
Console.WriteLine(FormattableString.Invariant($"cos x = x at {cosine.Point![0]:F9}"));

// A formula on a simplex. The solver can prove where its fixed point is.
var pageRank = new Problem(Expression.Compile("0.85 * roll(x, 1) + [0.15, 0, 0]", dimension: 3), Domain.Simplex(3));
var ranks = FixedPoint.Solve(pageRank, new SolverOptions { DistanceTolerance = 1e-9 });
Console.WriteLine(ranks.Summary);

// A step has no fixed point. The answer is a pair of points that proves the promise false...
var step = new Problem(x => [x[0] > 0.3 ? 0 : 1], Domain.Box(1, 0, 1));
var refuted = FixedPoint.Solve(step);
Console.WriteLine($"{refuted.Outcome}: {refuted.ContractionViolation!.X[0]} and {refuted.ContractionViolation.Y[0]}");

// ...but it has an expected fixed point: a distribution around the jump.
var mixed = FixedPoint.Solve(step with { Operators = OperatorSet.Polynomial(1) });
Console.WriteLine(FormattableString.Invariant($"{mixed.Outcome} with mean {mixed.Point![0]:F6}"));
