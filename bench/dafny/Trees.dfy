// Lists and search trees as values. A comment `bug:` holds a wrong form of its line.
datatype List = Nil | Cons(head: int, tail: List)
datatype Tree = Leaf | Node(left: Tree, key: int, right: Tree)

function Length(list: List): nat {
  match list case Nil => 0 case Cons(_, rest) => 1 + Length(rest)
}

function Append(front: List, back: List): List {
  match front case Nil => back case Cons(x, rest) => Cons(x, Append(rest, back))
}

function Keys(tree: Tree): set<int> {
  match tree case Leaf => {} case Node(l, key, r) => Keys(l) + {key} + Keys(r)
}

function Size(tree: Tree): nat {
  match tree case Leaf => 0 case Node(l, _, r) => Size(l) + 1 + Size(r)
}

function Flatten(tree: Tree): List {
  match tree case Leaf => Nil case Node(l, key, r) => Append(Flatten(l), Cons(key, Flatten(r)))
}

predicate Ordered(tree: Tree) {
  match tree
  case Leaf => true
  case Node(l, key, r) =>
    Ordered(l) && Ordered(r) && (forall k :: k in Keys(l) ==> k < key) && (forall k :: k in Keys(r) ==> key < k)
}

lemma AppendAdds(front: List, back: List)
  ensures Length(Append(front, back)) == Length(front) + Length(back)
{
}

lemma FlattenKeepsSize(tree: Tree)
  ensures Length(Flatten(tree)) == Size(tree)
{
  if tree.Node? {
    AppendAdds(Flatten(tree.left), Cons(tree.key, Flatten(tree.right))); // bug: AppendAdds(Flatten(tree.left), Nil);
  }
}

method Contains(tree: Tree, x: int) returns (found: bool)
  requires Ordered(tree)
  ensures found <==> x in Keys(tree)
{
  var at := tree;
  while at.Node?
    invariant Ordered(at) && (x in Keys(tree) <==> x in Keys(at))
    decreases at
  {
    if x == at.key { return true; }
    at := if x < at.key then at.left else at.right; // bug: at := if x < at.key then at.right else at.left;
  }
  return false;
}

method Insert(tree: Tree, x: int) returns (result: Tree)
  requires Ordered(tree)
  ensures Ordered(result) && Keys(result) == Keys(tree) + {x}
{
  match tree
  case Leaf => result := Node(Leaf, x, Leaf);
  case Node(l, key, r) =>
    if x < key { // bug: if x <= key {
      var left := Insert(l, x);
      result := Node(left, key, r);
    } else if key < x {
      var right := Insert(r, x);
      result := Node(l, key, right); // bug: result := Node(Leaf, key, right);
    } else {
      result := tree;
    }
}
