using PmtuFleet.Server.Tests.Agents;
using PmtuFleet.Server.Tests.Alerts;
using PmtuFleet.Server.Tests.Api;
using PmtuFleet.Server.Tests.Configuration;
using PmtuFleet.Server.Tests.Harness;
using PmtuFleet.Server.Tests.Incidents;
using PmtuFleet.Server.Tests.Ingest;
using PmtuFleet.Server.Tests.Meshes;
using PmtuFleet.Server.Tests.Paths;
using PmtuFleet.Server.Tests.Retention;
using PmtuFleet.Server.Tests.Targets;
using PmtuFleet.Server.Tests.Views;
using PmtuFleet.Server.Tests.Webhooks;

namespace PmtuFleet.Server.Tests.Storage;

/// <summary>The storage and API tests, run again on PostgreSQL.</summary>
public static class OnPostgres
{
    public sealed class AgentOnPostgres : AgentTests, IOnPostgres;

    public sealed class AlertApiOnPostgres : AlertApiTests, IOnPostgres;

    public sealed class ApiOnPostgres : ApiTests, IOnPostgres;

    public sealed class ConfigApiOnPostgres : ConfigApiTests, IOnPostgres;

    public sealed class DeliveryOnPostgres : DeliveryTests, IOnPostgres;

    public sealed class GroupingOnPostgres : GroupingTests, IOnPostgres;

    public sealed class HistoryApiOnPostgres : HistoryApiTests, IOnPostgres;

    public sealed class ImportApiOnPostgres : ImportApiTests, IOnPostgres;

    public sealed class IngestOnPostgres : IngestTests, IOnPostgres;

    public sealed class MeshApiOnPostgres : MeshApiTests, IOnPostgres;

    public sealed class MeshPeerOnPostgres : MeshPeerTests, IOnPostgres;

    public sealed class PathCountOnPostgres : PathCountTests, IOnPostgres;

    public sealed class RetentionOnPostgres : RetentionTests, IOnPostgres;

    public sealed class RevocationOnPostgres : RevocationTests, IOnPostgres;

    public sealed class SilenceOnPostgres : SilenceTests, IOnPostgres;

    public sealed class TargetApiOnPostgres : TargetApiTests, IOnPostgres;

    public sealed class ViewApiOnPostgres(ViewApiTests.Fleet fleet) : ViewApiTests(fleet), IOnPostgres;

    public sealed class WebhookOnPostgres : WebhookTests, IOnPostgres;
}
