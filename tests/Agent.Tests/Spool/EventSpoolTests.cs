using System.Text.Json;
using CsCheck;
using Microsoft.Extensions.Logging.Abstractions;
using PmtuFleet.Agent.CommandLine;
using PmtuFleet.Agent.Spool;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Lab;

namespace PmtuFleet.Agent.Tests.Spool;

public sealed class EventSpoolTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private enum Step
    {
        Append,
        Deliver,
        LoseTheAnswer,
        Restart,
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Whatever_the_order_of_appends_lost_answers_and_restarts_each_event_is_stored_once_and_in_order() =>
        Gen.Select(Gen.Enum<Step>(), Gen.Int[1, 60]).Array[1, 30].ForAll(40, steps =>
        {
            using var folder = new TempFolder();
            var (spool, server, written) = (Spools.Open(folder.Path), new Ledger(), 0);
            foreach (var (step, count) in steps)
            {
                switch (step)
                {
                    case Step.Append:
                        spool.Append(written, count);
                        written += count;
                        break;
                    case Step.Deliver when spool.Read() is { } batch:
                        spool.Acknowledge(server.Commit(batch));
                        break;
                    case Step.LoseTheAnswer when spool.Read() is { } batch:
                        server.Commit(batch);
                        break;
                    case Step.Restart:
                        spool = Spools.Open(folder.Path);
                        break;
                }
            }

            server.Drain(spool);
            Assert.Equal(Spools.Ids(0, written), server.Stored);
            Assert.Equal(0, spool.Depth);
        });

    [Fact]
    public void The_stream_and_its_sequence_go_on_after_everything_is_acknowledged_and_the_agent_restarts()
    {
        var spool = Spools.Open(_folder.Path);
        spool.Append(1, 200);
        var stream = spool.Read()!.StreamId;
        spool.Drain();

        spool = Spools.Open(_folder.Path);
        spool.Append(201, 1);
        spool.Acknowledge(200);

        var batch = spool.Read()!;
        Assert.Equal((stream, 201L, 0L), (batch.StreamId, Assert.Single(batch.Events).Sequence, batch.Remaining));
        Assert.Equal(2, Directory.GetFiles(_folder.Path, "*.seg").Length);
    }

    [Fact]
    public void A_full_spool_drops_the_oldest_and_leaves_a_jump()
    {
        var log = new RecordingLogger();
        var spool = Spools.Open(_folder.Path, segments: 3, log);

        spool.Append(1, 1000);

        Assert.Equal(3 * Spools.SegmentBytes, Directory.GetFiles(_folder.Path, "*.seg").Sum(file => new FileInfo(file).Length));
        var kept = spool.Drain();
        Assert.InRange(kept.Count, 60, 120);
        Assert.Equal(Spools.Ids(1001 - kept.Count, kept.Count), kept.Select(happened => happened.Sequence));
        Assert.All(kept, happened => Assert.Equal(happened.TargetId, happened.Sequence));
        Assert.Contains("the spool or its disk is full", log.Text);
    }

    [Fact]
    public void On_a_full_disk_nothing_is_lost_while_the_server_keeps_up_and_only_the_oldest_when_it_does_not()
    {
        using var lab = new LabNetwork();
        var disk = lab.AddNode("host").MountDisk(kibibytes: 64);
        Spools.Open(disk);
        Assert.Throws<IOException>(() => File.WriteAllText(Path.Combine(disk, "filler"), new string('x', 100_000)));

        var (spool, server) = (Spools.Open(disk), new Ledger());
        for (var written = 0; written < 500; written += 10)
        {
            spool.Append(written, 10);
            server.Drain(spool);
        }

        spool.Append(500, 500);
        server.Drain(spool);

        Assert.Equal(Spools.Ids(0, 500), server.Stored[..500]);
        Assert.Equal(Spools.Ids(970, 30), server.Stored[^30..]);
    }

    [Fact]
    public void A_batch_of_the_largest_events_fits_a_hub_message_and_a_larger_event_leaves_a_jump()
    {
        var spool = new EventSpool(_folder.Path, SpoolLimits.OfMebibytes(8), TimeProvider.System, NullLogger.Instance);
        int[] lengths = [260_000, 260_000, 2_000_000, 260_000, 260_000, 260_000];
        spool.Append(new(lengths.Select(length => Spools.Event(1) with { Address = new string('a', length) })));

        List<long> sequences = [];
        while (spool.Read() is { } batch)
        {
            var message = JsonSerializer.SerializeToUtf8Bytes(batch, HubJson.Default.EventBatch);
            Assert.InRange(message.Length, 1, AgentProtocol.MaxMessageBytes / 2);
            sequences.AddRange(batch.Events.Select(happened => happened.Sequence));
            spool.Acknowledge(sequences[^1]);
        }

        Assert.Equal([1, 2, 4, 5, 6], sequences);
    }

    [Fact]
    public void New_events_are_not_taken_for_repeats_when_the_folder_is_restored_from_an_old_copy()
    {
        using var copy = new TempFolder();
        var (spool, server) = (Spools.Open(_folder.Path), new Ledger());
        spool.Append(0, 5);
        Array.ForEach(Directory.GetFiles(_folder.Path), file => File.Copy(file, Path.Combine(copy.Path, Path.GetFileName(file))));
        spool.Append(5, 95);
        server.Drain(spool);

        var restored = Spools.Open(copy.Path);
        restored.Append(100, 3);
        server.Drain(restored);

        Assert.Equal(Spools.Ids(0, 103), server.Stored);
    }

    [Fact]
    public void A_spool_of_a_later_format_is_refused_untouched()
    {
        Spools.Open(_folder.Path).Append(1, 3);
        File.WriteAllText(Path.Combine(_folder.Path, "stream.json"), """{"version": 2, "data": 7}""");
        var before = Directory.GetFiles(_folder.Path).Select(File.ReadAllBytes).ToList();

        Assert.Contains("newer pmtu-agent", Assert.Throws<CommandException>(() => Spools.Open(_folder.Path)).Message);
        Assert.Equal(before, Directory.GetFiles(_folder.Path).Select(File.ReadAllBytes));
    }
}
