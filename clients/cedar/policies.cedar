// Each policy is checked alone and against the next one, so neighbours are related.

@id("prefix")
permit (principal, action, resource)
when { resource.path like "/home/*" };

@id("longer-prefix")
permit (principal, action, resource)
when { resource.path like "/home/*/notes/*.txt" };

@id("two-wildcards")
permit (principal, action, resource)
when { resource.path like "/home/*" && resource.path like "*.txt" };

@id("clashing-suffixes")
permit (principal, action, resource)
when { resource.path like "*.txt" && resource.path like "*.pdf" };

@id("any-path")
permit (principal, action, resource)
when { resource.path like "*" };

@id("escapes")
permit (principal, action, resource)
when { resource.path like "a\*\"\\u{41}\u{e9}\n*" };

@id("domain")
permit (principal, action, resource)
when { principal.email like "*@example.com" && !(principal.email like "admin*") };

@id("shared-string")
permit (principal, action, resource)
when { principal.email == resource.path && resource.path like "*@*.*" };

@id("owner")
permit (principal, action, resource)
when { resource.owner == principal };

@id("owner-email")
permit (principal, action, resource)
when { resource.owner.email == principal.email };

@id("owner-record")
permit (principal, action, resource)
when { resource.owner.address == principal.address };

@id("owner-city")
permit (principal, action, resource)
when { resource.owner.address.city == principal.address.city };

@id("record-literal")
permit (principal, action, resource)
when { { city: principal.address.city, n: principal.level } == { city: "Oslo", n: 3 } };

@id("optional-zip")
permit (principal, action, resource)
when { principal.address has zip && principal.address.zip like "9*0" };

@id("optional-nickname")
permit (principal, action, resource)
when { if principal has nickname then principal.nickname like "x*" else principal.email like "x*" };

@id("optional-session")
permit (principal, action, resource)
when { context has session && context.session.mfa && context.session.agent like "*curl*" };

@id("manager")
permit (principal, action, resource)
when { resource.owner has manager && resource.owner.manager == principal };

@id("manager-chain")
permit (principal, action, resource)
when { principal has manager && principal.manager has manager && principal.manager.manager.level > principal.level };

@id("enumeration")
permit (principal, action, resource)
when { principal.role != Role::"guest" && principal.role != Role::"member" };

@id("admin")
permit (principal, action, resource)
when { principal.role == Role::"admin" };

@id("reader")
permit (principal, action, resource)
when { resource.readers.contains(principal) };

@id("both-readers")
permit (principal, action, resource)
when { resource.readers.containsAll([principal, resource.owner]) };

@id("all-labels")
permit (principal, action, resource)
when { principal.skills.containsAll(resource.labels) && !resource.labels.isEmpty() };

@id("some-label")
permit (principal, action, resource)
when { principal.skills.containsAny(resource.labels) };

@id("set-literal")
permit (principal, action, resource)
when { resource.labels == ["red", "blue", context.key] };

@id("wildcard-member")
permit (principal, action, resource)
when { resource.labels.contains(context.key) && context.key like "r*d" };

@id("set-of-records")
permit (principal, action, resource)
when { resource.sites.contains(principal.address) };

@id("set-of-longs")
permit (principal, action, resource)
when { [80, 443].containsAll(context.ports) && context.ports.contains(context.quota) };

@id("team")
permit (principal, action, resource)
when { principal in Team::"core" };

@id("org")
permit (principal, action, resource)
when { principal in Team::"core" && Team::"core" in Org::"acme" };

@id("transitive")
permit (principal, action, resource)
when { principal in Org::"acme" };

@id("teams")
permit (principal, action, resource)
when { principal in resource.teams };

@id("folders")
permit (principal, action, resource)
when { resource in Folder::"a" && Folder::"a" in Folder::"b" && !(resource in Folder::"b") };

@id("folder-cycle")
permit (principal, action, resource)
when { Folder::"a" in Folder::"b" && Folder::"b" in Folder::"a" };

@id("tag")
permit (principal, action, resource)
when { resource.hasTag("stage") && resource.getTag("stage") like "prod*" };

@id("computed-tag")
permit (principal, action, resource)
when { resource.hasTag(context.key) && resource.getTag(context.key) == principal.email };

@id("sum")
permit (principal, action, resource)
when { resource.size + 1 <= context.quota };

@id("guarded-sum")
permit (principal, action, resource)
when { resource.size < context.quota && resource.size + 1 <= context.quota };

@id("difference")
permit (principal, action, resource)
when { context.quota - resource.size > 0 };

@id("product")
permit (principal, action, resource)
when { principal.level * 1000 > resource.size };

@id("negation")
permit (principal, action, resource)
when { -principal.level < 0 };

@id("subnet")
permit (principal, action, resource)
when { context.source.isInRange(ip("10.1.0.0/16")) };

@id("network")
permit (principal, action, resource)
when { context.source.isInRange(ip("10.0.0.0/8")) };

@id("loopback")
permit (principal, action, resource)
when { context.source.isIpv6() && context.source.isLoopback() };

@id("low-risk")
permit (principal, action, resource)
when { context.risk.lessThan(decimal("0.25")) };

@id("some-risk")
permit (principal, action, resource)
when { context.risk.lessThanOrEqual(decimal("0.5")) };

@id("expiry")
permit (principal, action, resource)
when { context.now < resource.created.offset(context.grace) };

@id("recent")
permit (principal, action, resource)
when { context.now.durationSince(resource.created) < duration("7d") };

@id("after-date")
permit (principal, action, resource)
when { context.now >= datetime("2024-02-29") && resource.created < context.now };

@id("forbid-private")
forbid (principal, action, resource)
unless { resource.public || resource.owner == principal };

@id("everyone")
permit (principal, action, resource);
