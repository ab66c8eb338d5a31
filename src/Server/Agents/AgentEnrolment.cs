using Microsoft.EntityFrameworkCore;
using PmtuFleet.Contracts.Api;
using PmtuFleet.Contracts.Hub;
using PmtuFleet.Server.Access;
using PmtuFleet.Server.Api;
using PmtuFleet.Server.Ingest;
using PmtuFleet.Server.Storage;

namespace PmtuFleet.Server.Agents;

/// <summary>Lets the holder of a join token give an agent a name and a credential.</summary>
internal sealed class AgentEnrolment(IngestWriter writer, ConnectedAgents connected)
{
    private const int MinCredential = 32;
    private const int MaxCredential = 512;

    public async Task JoinAsync(JoinRequest request, long tokenId, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        errors.Add("name", Names.Check(request.Name));
        errors.Add("credential", request.Credential is { Length: >= MinCredential and <= MaxCredential }
            ? null
            : $"Must be {MinCredential} to {MaxCredential} random characters.");
        errors.ThrowIfAny();

        var hash = Secrets.Hash(request.Credential);
        if (await writer.WriteAsync(batch => TryJoinAsync(batch.Db, request.Name, hash, tokenId), cancellation) is { } refusal)
        {
            throw new ConflictException(refusal);
        }
    }

    private async Task<string?> TryJoinAsync(FleetDb db, string name, string hash, long tokenId)
    {
        if (name.Equals(AgentRow.BuiltInName, StringComparison.OrdinalIgnoreCase))
        {
            return $"The name '{name}' belongs to the server's built-in agent. Choose another with --name.";
        }

        var holder = await db.Agents.SingleOrDefaultAsync(agent => agent.CredentialHash == hash);
        if (holder is not null && holder.Name != name)
        {
            return $"This credential belongs to the agent '{holder.Name}'. Keep that name, or use another --state-dir.";
        }

        var named = holder ?? await db.Agents.SingleOrDefaultAsync(agent => agent.Name == name);
        if (named is { RevokedAt: { } revokedAt })
        {
            // An agent that is refused asks to join again by itself, with the token that it has always had.
            if (!await db.Tokens.AnyAsync(token => token.Id == tokenId && token.CreatedAt > revokedAt))
            {
                return $"The agent '{name}' has been revoked. To let it back in, give it a join token issued since.";
            }

            (named.RevokedAt, named.JoinTokenId) = (null, tokenId);
        }
        else if (holder is not null)
        {
            return null;
        }

        if (named is not null && connected.Contains(named.Id))
        {
            return $"An agent named '{name}' is connected. Choose another name with --name.";
        }

        if (named is not null && named.JoinTokenId != tokenId)
        {
            return $"An agent named '{name}' joined with another token. Use that token, or choose another name with --name.";
        }

        (named ?? db.Add(new AgentRow { Name = name, JoinTokenId = tokenId }).Entity).CredentialHash = hash;
        await db.SaveChangesAsync();
        return null;
    }
}
