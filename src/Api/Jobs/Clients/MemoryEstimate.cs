namespace LpService.Api.Jobs.Clients;

/// <summary>
/// Estimates what a solver holds from what its calls allocate. It holds no more than their sum. Over a long search most of that sum
/// is garbage, and what stays is a few tables, each made in one call, a window of vectors, and a little for each question.
/// </summary>
internal sealed class MemoryEstimate
{
    private const int Tables = 4, VectorsInWindow = 256, BytesPerQuestion = 64, BytesAroundSolver = 4096;

    private long _allocated;
    private long _largestCall;
    private long _window;
    private long _questions;

    public long Bytes => BytesAroundSolver + (_questions * BytesPerQuestion) + Math.Min(_allocated, (Tables * _largestCall) + _window);

    public T Measure<T>(Func<T> call)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var answer = call();
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        _allocated += allocated;
        _largestCall = Math.Max(_largestCall, allocated);
        return answer;
    }

    public void Measure(Action call) => Measure(() =>
    {
        call();
        return true;
    });

    public void CountQuestion(int dimension)
    {
        _questions++;
        _window = (long)VectorsInWindow * dimension * sizeof(double);
    }
}
