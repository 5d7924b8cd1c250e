using System.Buffers;

namespace LpService.Api.Parsing;

/// <summary>
/// Collects bytes whose number a header claims. The claim only keeps the buffer from growing too far: what is allocated is never more
/// than a few times what has arrived.
/// </summary>
internal sealed class GrowingBuffer(long claimed) : IBufferWriter<byte>
{
    private const int FirstBytes = 16 << 10;
    private const int Growth = 4;

    private byte[] _bytes = [];

    public int Length { get; private set; }

    public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, Length);

    public void Advance(int count) => Length += count;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        var needed = (long)Length + Math.Max(sizeHint, 1);
        if (needed > _bytes.Length)
        {
            var ample = Math.Max(FirstBytes, Growth * (long)_bytes.Length);
            var size = Math.Max(needed, needed <= claimed ? Math.Min(ample, claimed) : ample);
            var larger = GC.AllocateUninitializedArray<byte>((int)Math.Min(size, Array.MaxLength));
            Written.CopyTo(larger);
            _bytes = larger;
        }

        return _bytes.AsMemory(Length);
    }
}
