(** The laws of [Datatype] hold of real inductive types, and so do the answers that [fold] gives about them.
    [junk] is what a selector gives for another constructor's value, which may be anything. *)

Require Import Model Datatypes.
Import ListNotations.
Open Scope Z_scope.

Ltac datatype count tag fields shape := refine (Build_Datatype _ count tag fields shape _ _); abstract datatype_laws.

(** * An enumeration *)

Inductive Light := stop | slow | go.

Definition Lights : Datatype.
  datatype 3 (fun t => match t with stop => 0 | slow => 1 | go => 2 end) (fun _ : Light => @nil Dynamic)
    (fun _ : Light => shape_leaf).
Defined.

Goal forall t, @dt_tests Lights (match t with slow => True | _ => False end) 1 t. Proof. intros. datatype_question. Qed.
Goal forall t, @dt_copies Lights go t. Proof. intros. datatype_question. Qed.

(** * A parametric type, at any sort, whose values may have shapes of their own *)

Section Lists.
  Variables (A : Sort) (shape_of : A -> Shape).

  Inductive List := Nil | Cons (head : A) (tail : List).

  Fixpoint list_shape (t : List) : Shape :=
    match t with Nil => shape_leaf | Cons h r => shape_branches [shape_of h; list_shape r] end.

  Definition Lists : Datatype.
    datatype 2 (fun t => match t with Nil => 0 | Cons _ _ => 1 end)
      (fun t => match t with Nil => [] | Cons h r => [dynamic h; dynamic r] end) list_shape.
  Defined.

  Variables (junk_head : List -> A) (junk_tail : List -> List).
  Definition head t := match t with Cons h _ => h | _ => junk_head t end.
  Definition tail t := match t with Cons _ r => r | _ => junk_tail t end.

  Goal forall h r, @dt_field Lists A (Cons h r) 1 0 h. Proof. intros. datatype_question. Qed.
  Goal forall t, @dt_field Lists List t 1 1 (tail t). Proof. intros. datatype_question. Qed.
  Goal forall t, @dt_copies Lists (Cons (head t) (tail t)) t. Proof. intros. datatype_question. Qed.
  Goal forall h r, @dt_below Lists Lists r (Cons h r). Proof. intros. datatype_question. Qed.

  Goal forall t, @dt_field Lists List t 0 1 (tail t). Proof. intros. Fail datatype_question. Abort.
  Goal forall h r, @dt_below Lists Lists (Cons h r) r. Proof. intros. Fail solve [datatype_question]. Abort.
End Lists.

(** * A type that is nested in another *)

Inductive Rose := rose (flag : Prop) (children : List Rose).

Fixpoint rose_shape (t : Rose) : Shape :=
  match t with rose _ children => shape_branches [list_shape Rose rose_shape children] end.

Definition Roses : Datatype.
  datatype 1 (fun _ : Rose => 0) (fun t => match t with rose f c => [dynamic f; dynamic c] end) rose_shape.
Defined.

Goal forall f c, @dt_field Roses Prop (rose f c) 0 0 f. Proof. intros. datatype_question. Qed.
Goal forall f c, @dt_below (Lists Rose rose_shape) Roses c (rose f c). Proof. intros. datatype_question. Qed.
Goal forall h r, @dt_below Roses (Lists Rose rose_shape) h (Cons _ h r). Proof. intros. datatype_question. Qed.

(** * Mutual types *)

Inductive Even := zero | after (odd : Odd) with Odd := next (even : Even).

Fixpoint even_shape (t : Even) : Shape := match t with zero => shape_leaf | after o => shape_branches [odd_shape o] end
with odd_shape (t : Odd) : Shape := match t with next e => shape_branches [even_shape e] end.

Definition Evens : Datatype.
  datatype 2 (fun t => match t with zero => 0 | after _ => 1 end)
    (fun t => match t with zero => [] | after o => [dynamic o] end) even_shape.
Defined.

Definition Odds : Datatype.
  datatype 1 (fun _ : Odd => 0) (fun t => match t with next e => [dynamic e] end) odd_shape.
Defined.

Goal forall o, @dt_below Odds Evens o (after o). Proof. intros. datatype_question. Qed.
Goal forall e, @dt_below Evens Odds e (next e). Proof. intros. datatype_question. Qed.

(** * Recursion through an array of arrays, in the model where arrays are functions *)

Inductive Wide := tip | fan (grid : Z -> R -> Wide).

Fixpoint wide_shape (t : Wide) : Shape :=
  match t with
  | tip => shape_leaf
  | fan grid => shape_branches [shape_node Z (fun i => shape_node R (fun j => wide_shape (grid i j)))]
  end.

Definition Wides : Datatype.
  datatype 2 (fun t => match t with tip => 0 | fan _ => 1 end)
    (fun t => match t with tip => [] | fan grid => [dynamic grid] end) wide_shape.
Defined.

Goal forall grid i j, @dt_below Wides Wides (grid i j) (fan grid). Proof. intros. datatype_question. Qed.

(** * A codatatype has all the laws but that of being well-founded *)

CoInductive Stream := more (first : Z) (rest : Stream).

Definition Streams : Datatype.
  datatype 1 (fun _ : Stream => 0) (fun t => match t with more f r => [dynamic f; dynamic r] end)
    (fun _ : Stream => shape_leaf).
Defined.

CoFixpoint ones := more 1 ones.

Goal ones = more 1 ones. Proof. apply (dt_rebuilt Streams); reflexivity. Qed.
