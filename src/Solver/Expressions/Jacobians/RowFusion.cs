using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>
/// Rows that are read once are summed where they are needed. So of a maximum's candidates, only the active row is formed.
/// </summary>
internal sealed class RowFusion : IFusionRules
{
    public bool Streams(Node reader, int input) => reader.Operation switch
    {
        Entrywise or Choose => reader.Inputs[input].Length == reader.Length,
        Place place => reader.Inputs[input].Length == place.Layouts[input].Length,
        View or Gather => reader.Length <= reader.Inputs[0].Length,
        Reduce or ScatterInto => true,
        _ => false,
    };

    public bool Fuses(Node node, int readings) => readings == 1;
}
