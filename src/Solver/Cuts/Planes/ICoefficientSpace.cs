namespace LpService.Solver.Cuts.Planes;

/// <summary>The space that a cutting plane searches: the coefficients y of an operator, in a frame that may move.</summary>
internal interface ICoefficientSpace
{
    int Coefficients { get; }

    /// <summary>How many coordinates the points of a <see cref="Cut"/> have.</summary>
    int CutDimension { get; }

    /// <summary>How much scratch space <see cref="Row"/> needs.</summary>
    int ScratchLength => 0;

    /// <summary>The convex set known to hold the answer before any cut.</summary>
    IBarrier Barrier { get; }

    /// <summary>Writes a point inside the barrier's set, and returns the radius of a ball around it that holds an answer.</summary>
    double Start(Span<double> centre);

    /// <summary>Writes a cut as row·y + constant ≥ 0 in the current frame. Its true size is e^logScale times that.</summary>
    /// <remarks>After a move of the frame two threads call it at once, so it may write only the row and the caller's scratch.</remarks>
    (double Constant, double LogScale) Row(Cut cut, Span<double> row, Span<double> scratch);

    /// <summary>
    /// Moves the frame to the centre, if it has drifted far enough to cost digits. The centre itself is left to <see cref="Carry"/>.
    /// </summary>
    bool TryMoveFrame(IRegion region) => false;

    /// <summary>Rewrites a point, or else a difference of points, from the frame before the last move to the frame after it.</summary>
    void Carry(Span<double> coefficients, bool isPoint)
    {
    }
}
