using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;
using LpService.Solver.Proofs.Local;

namespace LpService.Solver.Proofs.Global;

/// <summary>Asks of a box in which a search has proved nothing whether it holds a fixed point at all.</summary>
internal static class DomainCheck
{
    /// <summary>The notes, with the answer if one is reached before the formula's effort is spent.</summary>
    public static ProofNotes Annotate(ProofNotes notes, IntervalFormula formula, Prover prover, IntervalArray domain)
    {
        var search = new Subdivision(formula, prover, domain);
        try
        {
            while (search.Next is not null && Inside() is null)
            {
                search.Step();
            }

            if (Inside() is null)
            {
                search.EncloseClusters();
            }
        }
        catch (EffortSpentException)
        {
            // What was proved so far stands.
        }

        return notes with { IsDomainEmpty = search.Found.Count == 0 && !search.Open.Any(), Elsewhere = Inside()?.Point };

        Proof? Inside() => search.Found.FirstOrDefault(proof => domain.Contains(proof.Box));
    }
}
