// A linked list with dynamic frames, and a table of counts. A comment `bug:` holds a wrong form of its line.
class Link {
  ghost var Items: seq<int>
  ghost var Repr: set<Link>
  var value: int
  var next: Link?

  predicate Valid()
    reads this, Repr
  {
    this in Repr &&
    (next == null ==> Items == [value]) &&
    (next != null ==>
      next in Repr && next.Repr <= Repr && this !in next.Repr && Items == [value] + next.Items && next.Valid())
  }

  constructor (x: int)
    ensures Valid() && Repr == {this} && Items == [x]
  {
    value, next := x, null;
    Items, Repr := [x], {this};
  }

  method Prepend(x: int) returns (first: Link)
    requires Valid()
    ensures first.Valid() && fresh(first.Repr - Repr) && first.Items == [x] + Items
  {
    first := new Link(x);
    first.next := this;
    first.Repr := {first} + Repr; // bug: first.Repr := {first, this};
    first.Items := [x] + Items;
  }

  method Count() returns (n: nat)
    requires Valid()
    ensures n == |Items|
  {
    var at: Link? := this;
    n := 0;
    while at != null
      invariant at == null ==> n == |Items|
      invariant at != null ==> at.Valid() && n + |at.Items| == |Items|
      decreases |Items| - n
    {
      at, n := at.next, n + 1; // bug: at, n := at.next, n + 2;
    }
  }

  method Nth(n: nat) returns (x: int)
    requires Valid() && n < |Items|
    ensures x == Items[n]
  {
    var at: Link?, steps := this, 0;
    while steps < n // bug: while steps + 1 < n
      invariant steps <= n && at != null && at.Valid() && at.Items == Items[steps..]
    {
      at, steps := at.next, steps + 1;
    }
    x := at.value;
  }
}

method Tally(words: seq<int>) returns (counts: map<int, nat>)
  ensures forall word :: word in counts <==> word in words
  ensures forall word :: word in counts ==> counts[word] == multiset(words)[word]
{
  counts := map[];
  var i := 0;
  while i < |words|
    invariant i <= |words|
    invariant forall word :: word in counts <==> word in words[..i]
    invariant forall word :: word in counts ==> counts[word] == multiset(words[..i])[word]
  {
    var word := words[i];
    assert words[..i + 1] == words[..i] + [word];
    counts := counts[word := if word in counts then counts[word] + 1 else 1]; // bug: counts := counts[word := 1];
    i := i + 1;
  }
  assert words[..i] == words;
}
