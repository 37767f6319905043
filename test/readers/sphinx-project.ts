// A Sphinx project with each way to bring rules into a page. Those named "no-..." are left out.

export const sphinxProject = {
  "docs/spec/index.rst": `Looms
=====

The notation is ABNF.

.. code-block:: abnf${" "}
   :caption: A caption that runs
      on to a second line

   plain = listed

* .. code-block:: abnf

     listed = 1*DIGIT

.. A comment:

   .. include:: gone.inc

.. include:: parts/outer.inc

.. note::

   .. include:: parts/code.txt
      :code: abnf
      :start-after: BEGIN
      :end-before: END

.. literalinclude:: /rules.py
   :language: abnf
   :start-after: rules begin
   :end-before: rules end
   :lines: 1,3-

.. literalinclude:: ../rules.py
   :language: abnf
   :start-at: last
   :end-at: last

.. productionlist:: loom
   cloth: \`warp\` *("+" \`~loom:warp\`)
        : [ plain ]
   warp: 1*3DIGIT
`,
  "docs/spec/parts/outer.inc": ".. include:: parts/inner.inc\n",
  "docs/spec/parts/inner.inc": ".. code:: abnf\n\n   nested = BIT\n",
  "docs/spec/parts/code.txt": "no-early = SP\nBEGIN\nbetween = SP\nEND\nno-late = SP\n",
  "docs/rules.py":
    '""" rules begin\nfirst = LF\nno-second = LF\nthird = LF\nrules end """\nlast = CR\n',
  "docs/conf.py": 'root_doc = "spec/index"\n',
  ".git/HEAD": "",
};
