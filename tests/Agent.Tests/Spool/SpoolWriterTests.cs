using Microsoft.Extensions.Logging.Abstractions;
using PmtuFleet.Agent.Spool;

namespace PmtuFleet.Agent.Tests.Spool;

public sealed class SpoolWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly RecordingLogger _log = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_start_of_ten_thousand_paths_is_all_on_disk_once_the_writer_is_disposed()
    {
        await using (var writer = new SpoolWriter(OpenLarge(), _ => { }, TimeProvider.System, _log))
        {
            Array.ForEach(Spools.Ids(1, 50_000), id => writer.Post(Spools.Entry(id)));
        }

        Assert.Equal(Spools.Ids(1, 50_000), OpenLarge().Drain().Select(happened => happened.Id()));
    }

    [Fact]
    public async Task While_the_disk_fails_posting_never_blocks_and_what_overflows_leaves_a_jump_of_its_size()
    {
        const int Total = SpoolWriter.Capacity + 101;
        var spool = OpenLarge();
        await using (var writer = new SpoolWriter(spool, _ => { }, TimeProvider.System, _log))
        {
            Directory.Move(_folder.Path, _folder.Path + ".away");
            writer.Post(Spools.Entry(1));
            await _log.WaitForAsync("events wait in memory");
            Array.ForEach(Spools.Ids(2, Total - 1), id => writer.Post(Spools.Entry(id)));
            Assert.Null(spool.Read());

            Directory.Move(_folder.Path + ".away", _folder.Path);
        }

        var events = spool.Drain();
        Assert.Equal([1, .. Spools.Ids(102, SpoolWriter.Capacity)], events.Select(happened => happened.Sequence));
        Assert.All(events, happened => Assert.Equal(happened.Id(), happened.Sequence));
    }

    private EventSpool OpenLarge() => new(_folder.Path, SpoolLimits.OfMebibytes(64), Spools.Clock, NullLogger.Instance);
}
