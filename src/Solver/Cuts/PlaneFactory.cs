using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts;

/// <summary>Opens the cutting planes of one solve.</summary>
/// <param name="Cores">The solve's threads.</param>
/// <param name="Cancellation">Long computations throw on it.</param>
internal sealed record PlaneFactory(SecondCore Cores, CancellationToken Cancellation)
{
    public ICuttingPlane Open(PointSource source, ICoefficientSpace space) =>
        source == PointSource.Ellipsoid ? new Ellipsoid(space, Cancellation) : new AnalyticCentre(space, Cores, Cancellation);
}
